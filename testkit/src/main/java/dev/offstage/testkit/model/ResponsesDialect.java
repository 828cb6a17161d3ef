package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Dialect.event;
import static dev.offstage.testkit.model.Trees.newId;
import static dev.offstage.testkit.model.Trees.object;
import static dev.offstage.testkit.model.Trees.with;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** OpenAI's Responses API. */
final class ResponsesDialect implements Dialect {
  /** A finished item, the field of it that is streamed, and the events that stream it. */
  private record Item(ObjectNode whole, String field, String event, List<String> chunks) {
    ObjectNode opening() {
      return with(
          whole, field, whole.path(field).isArray() ? List.of() : "", "status", "in_progress");
    }
  }

  @Override
  public JsonNode write(Answer answer, List<Frame> stream) {
    ObjectNode response =
        object("id", newId("resp"), "object", "response", "model", answer.model());
    response.put("created_at", Instant.now().getEpochSecond());
    stream.add(
        event(
            "response.created",
            "response",
            with(response, "status", "in_progress", "output", List.of())));
    List<ObjectNode> output = new ArrayList<>();
    for (Item item : items(answer)) {
      int index = output.size();
      stream.add(
          event("response.output_item.added", "output_index", index, "item", item.opening()));
      ObjectNode delta =
          object("type", "response." + item.event() + ".delta", "item_id", item.whole().path("id"));
      delta.put("output_index", index).put("content_index", 0).put("summary_index", 0);
      item.chunks().forEach(chunk -> stream.add(new Frame(with(delta, "delta", chunk), true)));
      output.add(with(item.whole(), "status", "completed"));
      stream.add(
          event("response.output_item.done", "output_index", index, "item", output.get(index)));
    }
    ObjectNode usage =
        object("input_tokens", answer.inputTokens(), "output_tokens", answer.outputTokens());
    usage.put("total_tokens", answer.totalTokens());
    usage.putObject("input_tokens_details").put("cached_tokens", 0);
    usage.putObject("output_tokens_details").put("reasoning_tokens", 0);
    ObjectNode finished = with(response, "status", "completed", "output", output, "usage", usage);
    String reason =
        answer.stopReason("", "", "max_output_tokens", "max_output_tokens", "content_filter");
    if (!reason.isEmpty()) {
      finished.put("status", "incomplete").putObject("incomplete_details").put("reason", reason);
    }
    stream.add(event("response." + finished.get("status").asText(), "response", finished));
    for (int i = 0; i < stream.size(); i++) {
      ((ObjectNode) stream.get(i).data()).put("sequence_number", i);
    }
    return finished;
  }

  private static List<Item> items(Answer answer) {
    List<Item> items = new ArrayList<>();
    if (!answer.think().isEmpty()) {
      ObjectNode summary = object("type", "summary_text", "text", answer.thought());
      ObjectNode whole =
          object("type", "reasoning", "id", newId("rs"), "summary", List.of(summary));
      items.add(new Item(whole, "summary", "reasoning_summary_text", answer.think()));
    }
    if (!answer.say().isEmpty()) {
      ObjectNode text =
          object("type", "output_text", "text", answer.said(), "annotations", List.of());
      ObjectNode whole =
          object(
              "type", "message", "id", newId("msg"), "role", "assistant", "content", List.of(text));
      items.add(new Item(whole, "content", "output_text", answer.say()));
    }
    answer.calls().forEach(call -> items.add(item(call)));
    return items;
  }

  private static Item item(Answer.Call call) {
    ObjectNode whole = object("id", newId("fc"), "call_id", newId("call"), "name", call.name());
    // "group.tool" names a tool that was offered inside a namespace.
    int dot = call.name().indexOf('.');
    if (dot > 0) {
      whole.put("namespace", call.name().substring(0, dot));
      whole.put("name", call.name().substring(dot + 1));
    }
    if (call.arguments().isTextual()) {
      String input = call.arguments().asText();
      whole.put("type", "custom_tool_call").put("input", input);
      return new Item(whole, "input", "custom_tool_call_input", List.of(input));
    }
    whole.put("type", "function_call").put("arguments", call.arguments().toString());
    return new Item(whole, "arguments", "function_call_arguments", call.fragments());
  }
}
