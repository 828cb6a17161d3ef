package dev.offstage.internal.builtin.model;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.builtin.ModelName;
import dev.offstage.internal.util.Json;
import dev.offstage.session.Effort;
import dev.offstage.tool.Tool;

/** OpenAI's Responses API. Nothing is stored there: each request carries the whole conversation. */
final class ResponsesDialect extends OpenAiDialect {
  ResponsesDialect() {
    super("responses");
  }

  @Override
  public ObjectNode request(ModelName model, Prompt prompt) {
    ObjectNode request = Json.object().put("model", model.name()).put("stream", true);
    request.put("store", false).put("instructions", prompt.system());
    if (model.takesEffort()) {
      request.putArray("include").add("reasoning.encrypted_content");
    }
    Effort effort = prompt.effort();
    if (effort != null) {
      request.putObject("reasoning").put("effort", effort.wireName());
    }
    ArrayNode tools = request.putArray("tools");
    for (Tool tool : prompt.tools()) {
      // Strict, which is the default here, would make every optional field required.
      item(tools, "function")
          .put("name", tool.name())
          .put("description", tool.description())
          .put("strict", false)
          .set("parameters", tool.inputSchema());
    }
    ArrayNode input = request.putArray("input");
    prompt.messages().forEach(message -> add(message, input));
    return request;
  }

  private static void add(ModelMessage message, ArrayNode input) {
    if (message instanceof ModelMessage.User user) {
      ArrayNode content = item(input, "message").put("role", "user").putArray("content");
      for (ModelMessage.Image image : user.images()) {
        item(content, "input_image").put("image_url", image.url()).put("detail", "auto");
      }
      item(content, "input_text").put("text", user.text());
    } else if (message instanceof ModelMessage.Result result) {
      item(input, "function_call_output")
          .put("call_id", result.call().modelId())
          .put("output", result.text());
    } else if (message instanceof ModelMessage.Reply reply) {
      reply.parts().forEach(part -> add(part, input));
    }
  }

  private static void add(ReplyPart part, ArrayNode input) {
    if (part instanceof ReplyPart.Signed signed) {
      input.add(signed.block());
    } else if (part instanceof ReplyPart.Prose prose && !prose.text().isEmpty()) {
      ObjectNode said =
          item(input, "message").put("role", "assistant").put("content", prose.text());
      Json.putIfPresent(said, "phase", prose.phase().isEmpty() ? null : prose.phase());
    } else if (part instanceof ToolCall call) {
      item(input, "function_call")
          .put("call_id", call.modelId())
          .put("name", call.name())
          .put("arguments", Json.text(call.inputOrEmpty()));
    }
  }

  private static ObjectNode item(ArrayNode list, String type) {
    return list.addObject().put("type", type);
  }

  @Override
  public void read(JsonNode event, Draft draft) throws ModelException {
    JsonNode item = event.path("item");
    switch (text(event, "type")) {
      case "response.output_item.added" -> {
        if (text(item, "type").equals("message")) {
          draft.beginProse(text(item, "phase"));
        }
      }
      case "response.output_text.delta" -> draft.words(text(event, "delta"));
      case "response.refusal.delta" -> {
        draft.words(text(event, "delta"));
        draft.stoppedShort = TurnFailure.ofRefusal("");
      }
      case "response.reasoning_summary_text.delta", "response.reasoning_text.delta" ->
          draft.thoughts(text(event, "delta"));
      case "response.output_item.done" -> close(event.path("output_index").asInt(), item, draft);
      case "response.completed", "response.incomplete" -> finish(event.path("response"), draft);
      case "response.failed" -> throw ApiErrors.ofEvent(event.path("response").path("error"));
      case "error" -> throw ApiErrors.ofEvent(event.has("error") ? event.path("error") : event);
      default -> {}
    }
  }

  private static void close(int index, JsonNode item, Draft draft) throws ModelException {
    if (text(item, "type").equals("function_call")) {
      draft.call(index, text(item, "call_id"), text(item, "name"), text(item, "arguments"));
    } else if (text(item, "type").equals("reasoning") && item.hasNonNull("encrypted_content")) {
      ObjectNode reasoning = Json.object().put("type", "reasoning").put("id", text(item, "id"));
      reasoning.putArray("summary").addAll(item.path("summary").valueStream().toList());
      draft.signed(reasoning.put("encrypted_content", text(item, "encrypted_content")));
    } else if (item.path("content").findValue("refusal") != null) {
      draft.stoppedShort = TurnFailure.ofRefusal("");
    }
  }

  private static void finish(JsonNode response, Draft draft) {
    draft.complete = true;
    if (text(response, "status").equals("incomplete")) {
      String reason = text(response.path("incomplete_details"), "reason");
      draft.stoppedShort =
          switch (reason) {
            case "max_output_tokens" -> TurnFailure.ofCutReply();
            case "content_filter" -> TurnFailure.ofRefusal("");
            default -> TurnFailure.ofUnknownStop(reason);
          };
    }
    JsonNode usage = response.path("usage");
    if (usage.isObject()) {
      long cached = count(usage.path("input_tokens_details"), "cached_tokens");
      draft.usage =
          new Usage(
              count(usage, "input_tokens"),
              count(usage, "output_tokens"),
              cached > 0 ? Long.valueOf(cached) : null,
              null);
    }
  }
}
