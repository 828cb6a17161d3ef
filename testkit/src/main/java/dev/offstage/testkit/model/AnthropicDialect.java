package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Dialect.event;
import static dev.offstage.testkit.model.Trees.newId;
import static dev.offstage.testkit.model.Trees.object;
import static dev.offstage.testkit.model.Trees.with;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;

/** Anthropic's Messages API. */
final class AnthropicDialect implements Dialect {
  private static final String SIGNATURE = "c2ln";

  private record Block(ObjectNode opening, List<ObjectNode> deltas, ObjectNode whole) {}

  @Override
  public JsonNode write(Answer answer, List<Frame> stream) {
    ObjectNode message = object("id", newId("msg"), "type", "message", "role", "assistant");
    message.put("model", answer.model()).putNull("stop_reason").putNull("stop_sequence");
    stream.add(
        event(
            "message_start",
            "message",
            with(message, "content", List.of(), "usage", usage(answer, 1))));
    List<ObjectNode> content = new ArrayList<>();
    for (Block block : blocks(answer)) {
      int index = content.size();
      stream.add(event("content_block_start", "index", index, "content_block", block.opening()));
      for (ObjectNode delta : block.deltas()) {
        stream.add(event("content_block_delta", "index", index, "delta", delta));
      }
      stream.add(event("content_block_stop", "index", index));
      content.add(block.whole());
    }
    String reason =
        answer.stopReason(
            "end_turn", "tool_use", "max_tokens", "model_context_window_exceeded", "refusal");
    ObjectNode stop = object("stop_reason", reason, "stop_sequence", null);
    stream.add(
        event("message_delta", "delta", stop, "usage", usage(answer, answer.outputTokens())));
    stream.add(event("message_stop"));
    return with(
        message,
        "content",
        content,
        "stop_reason",
        reason,
        "usage",
        usage(answer, answer.outputTokens()));
  }

  private static List<Block> blocks(Answer answer) {
    List<Block> blocks = new ArrayList<>();
    if (!answer.think().isEmpty()) {
      ObjectNode opening = object("type", "thinking", "thinking", "", "signature", "");
      List<ObjectNode> deltas =
          new ArrayList<>(deltas("thinking_delta", "thinking", answer.think()));
      deltas.add(object("type", "signature_delta", "signature", SIGNATURE));
      blocks.add(
          new Block(
              opening,
              deltas,
              with(opening, "thinking", answer.thought(), "signature", SIGNATURE)));
    }
    if (!answer.say().isEmpty()) {
      ObjectNode opening = object("type", "text", "text", "");
      blocks.add(
          new Block(
              opening,
              deltas("text_delta", "text", answer.say()),
              with(opening, "text", answer.said())));
    }
    for (Answer.Call call : answer.calls()) {
      ObjectNode opening =
          object("type", "tool_use", "id", newId("toolu"), "name", call.name(), "input", object());
      List<ObjectNode> deltas = deltas("input_json_delta", "partial_json", call.fragments());
      blocks.add(new Block(opening, deltas, with(opening, "input", call.arguments())));
    }
    return blocks;
  }

  private static List<ObjectNode> deltas(String type, String field, List<String> chunks) {
    return chunks.stream().map(chunk -> object("type", type, field, chunk)).toList();
  }

  private static ObjectNode usage(Answer answer, long outputTokens) {
    return object("input_tokens", answer.inputTokens(), "output_tokens", outputTokens);
  }
}
