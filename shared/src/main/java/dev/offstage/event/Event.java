package dev.offstage.event;

import static dev.offstage.internal.util.Json.putIfPresent;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import org.jspecify.annotations.Nullable;

/**
 * One thing that happened in a turn. Every turn has exactly one {@link End} or {@link
 * AgentCrashed}, and it comes last. Types will be added, so skip those that you do not know.
 */
@JsonDeserialize(using = EventDeserializer.class)
public interface Event {
  /**
   * Reads what {@link #toJson} wrote. Jackson's {@code ObjectMapper} uses both by itself.
   *
   * @throws OffstageException {@code invalid_request} if it has no type, or lacks a field
   */
  static Event fromJson(JsonNode json) {
    return EventJson.read(json);
  }

  /** The event as the routes send it. */
  @JsonValue
  ObjectNode toJson();

  /** The {@code type} field of {@link #toJson}. */
  default String type() {
    return toJson().path("type").asText();
  }

  /** The agent's own conversation id, once a turn. */
  record Session(String id) implements Event {
    @Override
    public ObjectNode toJson() {
      return typed("session").put("id", id);
    }
  }

  /** The main agent's words, each exactly once. */
  record Token(String text) implements Event {
    @Override
    public ObjectNode toJson() {
      return typed("token").put("text", text);
    }
  }

  /** The model's thinking, where the agent shows it. */
  record Reasoning(String text) implements Event {
    @Override
    public ObjectNode toJson() {
      return typed("reasoning").put("text", text);
    }
  }

  /** A tool was called. A sub-agent's call has the id of the call that started that agent. */
  record ToolStart(
      String id, String name, JsonNode input, @Nullable String parentId, boolean truncated)
      implements Event {
    @Override
    public ObjectNode toJson() {
      ObjectNode json = typed("tool_start").put("id", id).put("name", name).set("input", input);
      return flag(putIfPresent(json, "parentId", parentId), "truncated", truncated);
    }
  }

  /** Live output of a running tool, where the agent gives it. */
  record ToolDelta(String id, String text) implements Event {
    @Override
    public ObjectNode toJson() {
      return typed("tool_delta").put("id", id).put("text", text);
    }
  }

  /** A tool finished. It always follows the {@link ToolStart} with the same id. */
  record ToolEnd(
      String id,
      @Nullable String name,
      String output,
      boolean isError,
      @Nullable String parentId,
      boolean truncated)
      implements Event {
    @Override
    public ObjectNode toJson() {
      ObjectNode json = putIfPresent(typed("tool_end").put("id", id), "name", name);
      json.put("output", output).put("isError", isError);
      return flag(putIfPresent(json, "parentId", parentId), "truncated", truncated);
    }
  }

  /** What this turn alone used. It comes just before the end. */
  record Usage(
      long inputTokens, long outputTokens, @Nullable Long cachedTokens, @Nullable Double costUsd)
      implements Event {
    @Override
    public ObjectNode toJson() {
      ObjectNode json =
          typed("usage").put("inputTokens", inputTokens).put("outputTokens", outputTokens);
      if (cachedTokens != null) {
        json.put("cachedTokens", cachedTokens);
      }
      return costUsd == null ? json : json.put("costUsd", costUsd);
    }
  }

  /** A clone, an install, a retry, or a line that could not be read. */
  record Notice(String message) implements Event {
    @Override
    public ObjectNode toJson() {
      return typed("notice").put("message", message);
    }
  }

  /** A tool call waits until this id is allowed or denied. */
  record ApprovalRequest(String id, String name, JsonNode input, boolean truncated)
      implements Event {
    @Override
    public ObjectNode toJson() {
      ObjectNode json =
          typed("approval_request").put("id", id).put("name", name).set("input", input);
      return flag(json, "truncated", truncated);
    }
  }

  /** The answer to an {@link ApprovalRequest}. */
  record ApprovalResult(String id, boolean allow, @Nullable String reason) implements Event {
    @Override
    public ObjectNode toJson() {
      ObjectNode json = typed("approval_result").put("id", id).put("allow", allow);
      return putIfPresent(json, "reason", reason);
    }
  }

  /**
   * The turn is over. The error is {@code cancelled} after a cancel, and absent after a success.
   */
  record End(@Nullable String error) implements Event {
    @Override
    public ObjectNode toJson() {
      return putIfPresent(typed("end"), "error", error);
    }
  }

  /** The agent died without finishing; {@code output} is the tail of what it printed. */
  record AgentCrashed(String message, String output) implements Event {
    @Override
    public ObjectNode toJson() {
      return typed("agent_crashed").put("message", message).put("output", output);
    }
  }

  /** An event of a type that a later version added, as it was sent. */
  record Unknown(ObjectNode json) implements Event {
    @Override
    public ObjectNode toJson() {
      return json.deepCopy();
    }
  }

  private static ObjectNode typed(String type) {
    return Json.object().put("type", type);
  }

  private static ObjectNode flag(ObjectNode json, String name, boolean set) {
    return set ? json.put(name, true) : json;
  }
}
