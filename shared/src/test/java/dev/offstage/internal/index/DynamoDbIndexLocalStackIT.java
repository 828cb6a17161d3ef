package dev.offstage.internal.index;

import dev.offstage.internal.aws.OkHttpSdkClient;
import org.junit.jupiter.api.BeforeAll;
import org.testcontainers.junit.jupiter.Container;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.localstack.LocalStackContainer;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.BillingMode;
import software.amazon.awssdk.services.dynamodb.model.KeyType;
import software.amazon.awssdk.services.dynamodb.model.ScalarAttributeType;

@Testcontainers
class DynamoDbIndexLocalStackIT extends SessionIndexConformance {
  private static final String TABLE = "sessions";

  /** The last image that starts without an account. */
  @Container
  private static final LocalStackContainer LOCALSTACK =
      new LocalStackContainer("localstack/localstack:4.14.0").withServices("dynamodb");

  private static DynamoDbClient client;

  @BeforeAll
  static void createTable() {
    client =
        DynamoDbClient.builder()
            .endpointOverride(LOCALSTACK.getEndpoint())
            .region(Region.of(LOCALSTACK.getRegion()))
            .credentialsProvider(
                () ->
                    AwsBasicCredentials.create(
                        LOCALSTACK.getAccessKey(), LOCALSTACK.getSecretKey()))
            .httpClient(new OkHttpSdkClient())
            .build();
    client.createTable(
        table ->
            table
                .tableName(TABLE)
                .billingMode(BillingMode.PAY_PER_REQUEST)
                .keySchema(key -> key.attributeName("sessionId").keyType(KeyType.HASH))
                .attributeDefinitions(
                    key -> key.attributeName("sessionId").attributeType(ScalarAttributeType.S)));
    client.waiter().waitUntilTableExists(table -> table.tableName(TABLE));
  }

  @Override
  SessionIndex index() {
    return new DynamoDbIndex(client, TABLE);
  }
}
