package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.newId;
import static dev.offstage.testkit.model.Trees.object;
import static dev.offstage.testkit.model.Trees.with;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** OpenAI's Chat Completions API. */
final class ChatDialect implements Dialect {
  @Override
  public JsonNode write(Answer answer, List<Frame> stream) {
    List<ObjectNode> deltas = new ArrayList<>(List.of(object("role", "assistant", "content", "")));
    answer.think().forEach(chunk -> deltas.add(object("reasoning_content", chunk)));
    answer.say().forEach(chunk -> deltas.add(object("content", chunk)));
    ObjectNode message = object("role", "assistant", "content", answer.said());
    for (Answer.Call call : answer.calls()) {
      int index = message.path("tool_calls").size();
      ObjectNode head = object("id", newId("call"), "type", "function");
      ObjectNode opening = object("name", call.name(), "arguments", call.fragments().get(0));
      ObjectNode rest = object("arguments", call.fragments().get(1));
      deltas.add(object("tool_calls", List.of(with(head, "index", index, "function", opening))));
      deltas.add(object("tool_calls", List.of(object("index", index, "function", rest))));
      ObjectNode whole = with(opening, "arguments", call.arguments().toString());
      message.withArrayProperty("tool_calls").add(with(head, "function", whole));
    }

    ObjectNode head = object("id", newId("chatcmpl"), "object", "chat.completion.chunk");
    head.put("created", Instant.now().getEpochSecond()).put("model", answer.model());
    for (ObjectNode delta : deltas) {
      ObjectNode choice = object("index", 0, "delta", delta, "finish_reason", null);
      stream.add(new Frame(with(head, "choices", List.of(choice)), !delta.has("role")));
    }
    String reason = answer.stopReason("stop", "tool_calls", "length", "length", "content_filter");
    ObjectNode last = object("index", 0, "finish_reason", reason);
    ObjectNode usage =
        object("prompt_tokens", answer.inputTokens(), "completion_tokens", answer.outputTokens());
    usage.put("total_tokens", answer.totalTokens());
    stream.add(new Frame(with(head, "choices", List.of(with(last, "delta", object()))), false));
    stream.add(new Frame(with(head, "choices", List.of(), "usage", usage), false));
    stream.add(new Frame(TextNode.valueOf("[DONE]"), false));
    List<ObjectNode> choices = List.of(with(last, "message", message));
    return with(head, "object", "chat.completion", "choices", choices, "usage", usage);
  }
}
