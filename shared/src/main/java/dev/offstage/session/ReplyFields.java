package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Checks;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the fields of a reply, of which a later or an earlier release may lack any. */
final class ReplyFields {
  private final ObjectNode json;

  ReplyFields(JsonNode reply) {
    if (!(reply instanceof ObjectNode object)) {
      throw Checks.invalid("A reply must be a JSON object.");
    }
    json = object.deepCopy();
  }

  ObjectNode toJson() {
    return json.deepCopy();
  }

  JsonNode path(String name) {
    return json.path(name);
  }

  @Nullable String text(String name) {
    return json.path(name).textValue();
  }

  @Nullable Instant time(String name) {
    String text = text(name);
    return text == null ? null : Instant.parse(text);
  }

  RunPhase runPhase() {
    return RunPhase.valueOf(json.path("runPhase").asText().toUpperCase(Locale.ROOT));
  }

  @Nullable StopReason stopReason() {
    String name = text("stopReason");
    return name == null ? null : StopReason.of(name);
  }

  Event.@Nullable Usage usage() {
    JsonNode usage = json.path("usage");
    if (!usage.isObject()) {
      return null;
    }
    return new Event.Usage(
        usage.path("inputTokens").asLong(),
        usage.path("outputTokens").asLong(),
        usage.has("cachedTokens") ? usage.path("cachedTokens").asLong() : null,
        usage.has("costUsd") ? usage.path("costUsd").asDouble() : null);
  }
}
