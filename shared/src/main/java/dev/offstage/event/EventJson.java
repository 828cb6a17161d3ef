package dev.offstage.event;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import org.jspecify.annotations.Nullable;

/** Reads back what {@link Event#toJson} wrote. */
final class EventJson {
  private final JsonNode json;

  private EventJson(JsonNode json) {
    this.json = json;
  }

  static Event read(JsonNode json) {
    if (!(json instanceof ObjectNode) || !json.path("type").isTextual()) {
      throw Checks.invalid("An event is a JSON object with a type.");
    }
    return new EventJson(json).event();
  }

  private Event event() {
    boolean truncated = json.path("truncated").asBoolean();
    return switch (text("type")) {
      case "session" -> new Event.Session(text("id"));
      case "token" -> new Event.Token(text("text"));
      case "reasoning" -> new Event.Reasoning(text("text"));
      case "tool_start" ->
          new Event.ToolStart(text("id"), text("name"), input(), optional("parentId"), truncated);
      case "tool_delta" -> new Event.ToolDelta(text("id"), text("text"));
      case "tool_end" ->
          new Event.ToolEnd(
              text("id"),
              optional("name"),
              text("output"),
              json.path("isError").asBoolean(),
              optional("parentId"),
              truncated);
      case "usage" ->
          new Event.Usage(
              json.path("inputTokens").asLong(),
              json.path("outputTokens").asLong(),
              json.hasNonNull("cachedTokens") ? json.get("cachedTokens").asLong() : null,
              json.hasNonNull("costUsd") ? json.get("costUsd").asDouble() : null);
      case "notice" -> new Event.Notice(text("message"));
      case "approval_request" ->
          new Event.ApprovalRequest(text("id"), text("name"), input(), truncated);
      case "approval_result" ->
          new Event.ApprovalResult(text("id"), json.path("allow").asBoolean(), optional("reason"));
      case "end" -> new Event.End(optional("error"));
      case "agent_crashed" -> new Event.AgentCrashed(text("message"), text("output"));
      default -> new Event.Unknown(json.deepCopy());
    };
  }

  private String text(String field) {
    String value = optional(field);
    if (value == null) {
      throw Checks.invalid("This " + json.path("type").asText() + " event has no " + field + ".");
    }
    return value;
  }

  private @Nullable String optional(String field) {
    return json.path(field).textValue();
  }

  private JsonNode input() {
    return json.has("input") ? json.get("input") : Json.object();
  }
}
