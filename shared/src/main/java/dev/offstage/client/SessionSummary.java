package dev.offstage.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a list can say of a session without waking its sandbox. */
public final class SessionSummary {
  private final JsonNode json;

  SessionSummary(JsonNode json) {
    this.json = json;
  }

  /** The id that {@link Client#session} takes. */
  public String sessionId() {
    return json.path("sessionId").asText();
  }

  /** The sandbox that holds the session. */
  public String sandboxId() {
    return json.path("sandboxId").asText();
  }

  /** When it was made, if that is known. */
  public @Nullable Instant createdAt() {
    return json.hasNonNull("createdAt") ? Instant.parse(json.get("createdAt").asText()) : null;
  }

  /** The agent, if that is known. */
  public @Nullable String provider() {
    return json.path("provider").textValue();
  }

  /** The back end's own word, such as {@code started} or {@code stopped}. */
  public @Nullable String sandboxState() {
    return json.path("sandboxState").textValue();
  }

  /** The entry as the route sent it. A local list may say more than the methods here. */
  public ObjectNode toJson() {
    return json.deepCopy();
  }

  @Override
  public String toString() {
    return Json.text(json);
  }
}
