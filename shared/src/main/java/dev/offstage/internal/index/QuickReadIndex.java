package dev.offstage.internal.index;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.aws.Aws;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DynamoDbIndex} whose look-ups, which are all that a poll needs of it, load no SDK
 * client. Writes, lists and any look-up with an unusual answer go to that index.
 */
public final class QuickReadIndex implements SessionIndex {
  private final Environment environment;
  private final String table;
  private final Supplier<CompletableFuture<?>> alongside;
  private @Nullable SessionIndex whole;

  /**
   * Each look-up starts {@code alongside}, and waits for it, so that two round trips take the time
   * of one.
   */
  public QuickReadIndex(
      Environment environment, String table, Supplier<CompletableFuture<?>> alongside) {
    this.environment = environment;
    this.table = table;
    this.alongside = alongside;
  }

  @Override
  public Optional<String> find(String sessionId, Deadline deadline) {
    CompletableFuture<?> other = alongside.get();
    try {
      JsonNode item = new Aws(environment).item(table, "sessionId", sessionId, deadline);
      if (item.isMissingNode()) {
        return Optional.empty();
      }
      String sandboxId = item.path("sandboxId").path("S").asText();
      return sandboxId.isEmpty() ? whole().find(sessionId, deadline) : Optional.of(sandboxId);
    } finally {
      other.join();
    }
  }

  @Override
  public String putIfAbsent(String sessionId, String sandboxId, Deadline deadline) {
    return whole().putIfAbsent(sessionId, sandboxId, deadline);
  }

  @Override
  public void remove(String sessionId, String sandboxId, Deadline deadline) {
    whole().remove(sessionId, sandboxId, deadline);
  }

  @Override
  public Page list(@Nullable String cursor, int limit, Deadline deadline) {
    return whole().list(cursor, limit, deadline);
  }

  private synchronized SessionIndex whole() {
    if (whole == null) {
      whole = DynamoDbIndex.connect(environment, table);
    }
    return whole;
  }
}
