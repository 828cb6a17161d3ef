package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a status tells of a turn and a cursor has no room for. It needs the log from its start. */
final class Digest {
  private static final int MAX_MESSAGE_CHARS = 64 * 1024;
  private static final int MAX_WAITING = 50;

  private final StringBuilder lastMessage;
  private final Map<String, Event.ApprovalRequest> waiting = new LinkedHashMap<>();
  private @Nullable JsonNode answer;

  /** Carries on from what {@link #toJson} gave. An empty object begins anew. */
  Digest(JsonNode saved) {
    lastMessage = new StringBuilder(saved.path("text").asText(""));
    answer = saved.get("answer");
    for (JsonNode request : saved.path("waiting")) {
      ask(
          new Event.ApprovalRequest(
              request.path("id").asText(),
              request.path("name").asText(),
              request.path("input"),
              request.path("truncated").asBoolean()));
    }
  }

  void beginMessage() {
    lastMessage.setLength(0);
  }

  void say(String text) {
    if (lastMessage.length() < MAX_MESSAGE_CHARS) {
      lastMessage.append(text);
    }
  }

  void ask(Event.ApprovalRequest request) {
    if (waiting.size() < MAX_WAITING) {
      waiting.put(request.id(), request);
    }
  }

  void settle(String approvalId) {
    waiting.remove(approvalId);
  }

  void setAnswer(JsonNode value) {
    answer = value;
  }

  String lastMessage() {
    return Text.cut(lastMessage.toString(), MAX_MESSAGE_CHARS);
  }

  List<Event.ApprovalRequest> waitingFor() {
    return List.copyOf(waiting.values());
  }

  @Nullable JsonNode answer() {
    return answer;
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object().put("text", lastMessage());
    waiting.values().forEach(request -> json.withArrayProperty("waiting").add(request.toJson()));
    return answer == null ? json : json.set("answer", answer);
  }
}
