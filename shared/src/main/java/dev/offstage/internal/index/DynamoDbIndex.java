package dev.offstage.internal.index;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.aws.AwsSettings;
import dev.offstage.internal.aws.OkHttpSdkClient;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.exception.SdkServiceException;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;
import software.amazon.awssdk.services.dynamodb.model.DeleteItemRequest;
import software.amazon.awssdk.services.dynamodb.model.GetItemRequest;
import software.amazon.awssdk.services.dynamodb.model.GetItemResponse;
import software.amazon.awssdk.services.dynamodb.model.PutItemRequest;
import software.amazon.awssdk.services.dynamodb.model.ScanRequest;
import software.amazon.awssdk.services.dynamodb.model.ScanResponse;

/** The index as a table with the hash key {@code sessionId}, whose items hold the two ids. */
public final class DynamoDbIndex implements SessionIndex {
  private static final String SESSION_ID = "sessionId";
  private static final String SANDBOX_ID = "sandboxId";
  private static final Duration CALL_LIMIT = Duration.ofSeconds(20);
  private static final Duration ATTEMPT_LIMIT = Duration.ofSeconds(5);

  private final Supplier<DynamoDbClient> connector;
  private final String table;
  private @Nullable DynamoDbClient client;

  public DynamoDbIndex(DynamoDbClient client, String table) {
    this(() -> client, table);
  }

  private DynamoDbIndex(Supplier<DynamoDbClient> connector, String table) {
    this.connector = connector;
    this.table = table;
  }

  /** An index that builds its client at the first call. */
  public static DynamoDbIndex connect(Environment environment, String table) {
    return new DynamoDbIndex(() -> newClient(new AwsSettings(environment)), table);
  }

  @Override
  public Optional<String> find(String sessionId, Deadline deadline) {
    GetItemRequest.Builder get =
        GetItemRequest.builder()
            .tableName(table)
            .key(Map.of(SESSION_ID, AttributeValue.fromS(sessionId)))
            .consistentRead(true);
    GetItemResponse reply =
        call(db -> db.getItem(get.overrideConfiguration(limits(deadline)).build()));
    if (!reply.hasItem()) {
      return Optional.empty();
    }
    String sandboxId = textOf(reply.item(), SANDBOX_ID);
    if (sandboxId == null) {
      throw new OffstageException(
          ErrorCode.SESSION_CORRUPT,
          "The item for session "
              + sessionId
              + " in table "
              + table
              + " has no sandboxId. Repair or delete it.");
    }
    return Optional.of(sandboxId);
  }

  @Override
  public String putIfAbsent(String sessionId, String sandboxId, Deadline deadline) {
    PutItemRequest.Builder put =
        PutItemRequest.builder()
            .tableName(table)
            .item(
                Map.of(
                    SESSION_ID,
                    AttributeValue.fromS(sessionId),
                    SANDBOX_ID,
                    AttributeValue.fromS(sandboxId)))
            // The second half lets a put whose reply was lost be sent again.
            .conditionExpression("attribute_not_exists(sessionId) OR sandboxId = :ours")
            .expressionAttributeValues(Map.of(":ours", AttributeValue.fromS(sandboxId)));
    while (!written(db -> db.putItem(put.overrideConfiguration(limits(deadline)).build()))) {
      Optional<String> winner = find(sessionId, deadline);
      if (winner.isPresent()) { // Otherwise it has just been deleted, and the name is free again.
        return winner.get();
      }
    }
    return sandboxId;
  }

  @Override
  public void remove(String sessionId, String sandboxId, Deadline deadline) {
    DeleteItemRequest.Builder delete =
        DeleteItemRequest.builder()
            .tableName(table)
            .key(Map.of(SESSION_ID, AttributeValue.fromS(sessionId)))
            .conditionExpression("sandboxId = :ours")
            .expressionAttributeValues(Map.of(":ours", AttributeValue.fromS(sandboxId)));
    written(db -> db.deleteItem(delete.overrideConfiguration(limits(deadline)).build()));
  }

  @Override
  public Page list(@Nullable String cursor, int limit, Deadline deadline) {
    ScanRequest.Builder scan = ScanRequest.builder().tableName(table).consistentRead(true);
    if (cursor != null) {
      scan.exclusiveStartKey(
          Map.of(SESSION_ID, AttributeValue.fromS(IndexCursor.sessionIn(cursor))));
    }
    List<Entry> found = new ArrayList<>();
    ScanResponse reply;
    do {
      scan.limit(limit + 1 - found.size());
      reply = call(db -> db.scan(scan.overrideConfiguration(limits(deadline)).build()));
      for (Map<String, AttributeValue> item : reply.items()) {
        found.add(
            new Entry(
                Objects.requireNonNull(textOf(item, SESSION_ID)), textOf(item, SANDBOX_ID), null));
      }
      scan.exclusiveStartKey(reply.lastEvaluatedKey());
    } while (found.size() <= limit && !reply.lastEvaluatedKey().isEmpty());
    return Page.of(found, limit);
  }

  private static @Nullable String textOf(Map<String, AttributeValue> item, String name) {
    AttributeValue value = item.get(name);
    return value == null || value.s() == null || value.s().isEmpty() ? null : value.s();
  }

  /** Whether a conditional write took place. */
  private boolean written(Function<DynamoDbClient, ?> write) {
    return call(
        db -> {
          try {
            var unused = write.apply(db);
            return true;
          } catch (ConditionalCheckFailedException refused) {
            return false;
          }
        });
  }

  private <T> T call(Function<DynamoDbClient, T> operation) {
    try {
      return operation.apply(client());
    } catch (SdkException e) {
      boolean refused =
          e instanceof SdkServiceException reply
              && reply.statusCode() < 500
              && !reply.isThrottlingException();
      throw new OffstageException(
          refused ? ErrorCode.UPSTREAM_REJECTED : ErrorCode.UPSTREAM_UNAVAILABLE,
          "Could not use the DynamoDB table "
              + table
              + ": "
              + Text.cut(String.valueOf(e.getMessage()), 1000)
              + (refused
                  ? ". Check OFFSTAGE_TABLE, the region and this role's rights."
                  : ". Try again."),
          e);
    }
  }

  private static AwsRequestOverrideConfiguration limits(Deadline deadline) {
    // To the SDK, zero means no limit.
    Duration left = Duration.ofMillis(Math.max(1, deadline.cap(CALL_LIMIT).toMillis()));
    return AwsRequestOverrideConfiguration.builder()
        .apiCallTimeout(left)
        .apiCallAttemptTimeout(ATTEMPT_LIMIT)
        .build();
  }

  private synchronized DynamoDbClient client() {
    if (client == null) {
      client = connector.get();
    }
    return client;
  }

  private static DynamoDbClient newClient(AwsSettings settings) {
    return DynamoDbClient.builder()
        .region(Region.of(settings.region()))
        .credentialsProvider(settings::credentials)
        .httpClient(new OkHttpSdkClient())
        .endpointOverride(settings.endpoint("dynamodb", "DYNAMODB"))
        .endpointDiscoveryEnabled(false)
        // Everything is set here, so the SDK need not look for profile files.
        .overrideConfiguration(sdk -> sdk.defaultProfileFile(ProfileFile.aggregator().build()))
        .build();
  }
}
