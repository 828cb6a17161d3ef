package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.newId;
import static dev.offstage.testkit.model.Trees.object;
import static dev.offstage.testkit.model.Trees.with;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;

/** Google's generateContent API. */
final class GeminiDialect implements Dialect {
  @Override
  public JsonNode write(Answer answer, List<Frame> stream) {
    List<ObjectNode> parts = new ArrayList<>();
    answer.think().forEach(chunk -> parts.add(object("text", chunk, "thought", true)));
    answer.say().forEach(chunk -> parts.add(object("text", chunk)));
    for (Answer.Call call : answer.calls()) {
      ObjectNode function = object("name", call.name(), "args", call.arguments());
      parts.add(object("functionCall", function, "thoughtSignature", "c2ln"));
    }
    ObjectNode head = object("responseId", newId("resp"), "modelVersion", answer.model());
    if (parts.isEmpty()) {
      stream.add(new Frame(body(answer, head, parts, true), false));
    }
    for (int i = 0; i < parts.size(); i++) {
      stream.add(new Frame(body(answer, head, List.of(parts.get(i)), i == parts.size() - 1), true));
    }
    return body(answer, head, parts, true);
  }

  private static ObjectNode body(
      Answer answer, ObjectNode head, List<ObjectNode> parts, boolean last) {
    ObjectNode candidate = object("index", 0, "content", object("role", "model", "parts", parts));
    if (!last) {
      return with(head, "candidates", List.of(candidate));
    }
    ObjectNode usage =
        object(
            "promptTokenCount",
            answer.inputTokens(),
            "candidatesTokenCount",
            answer.outputTokens());
    usage.put("totalTokenCount", answer.totalTokens());
    candidate.put(
        "finishReason", answer.stopReason("STOP", "STOP", "MAX_TOKENS", "MAX_TOKENS", "SAFETY"));
    return with(head, "candidates", List.of(candidate), "usageMetadata", usage);
  }
}
