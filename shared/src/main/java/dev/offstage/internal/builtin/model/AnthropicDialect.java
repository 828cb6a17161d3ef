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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import okhttp3.HttpUrl;

/** Anthropic's Messages API. */
final class AnthropicDialect implements Dialect {
  /** Thinking counts against it. Some models take more, but all from Claude 4 on take this. */
  private static final int MAX_TOKENS = 32_000;

  @Override
  public String vendor() {
    return "ANTHROPIC";
  }

  @Override
  public HttpUrl endpoint(HttpUrl base) {
    boolean versioned = base.encodedPath().matches(".*/v1/?");
    return base.newBuilder().addPathSegments(versioned ? "messages" : "v1/messages").build();
  }

  @Override
  public Map<String, String> headers(String key) {
    return Map.of("x-api-key", key, "anthropic-version", "2023-06-01");
  }

  @Override
  public ObjectNode request(ModelName model, Prompt prompt) {
    ObjectNode request = Json.object().put("model", model.name()).put("max_tokens", MAX_TOKENS);
    request.put("stream", true).put("system", prompt.system());
    if (model.thinksUnasked()) {
      request.putObject("thinking").put("type", "adaptive").put("display", "summarized");
    }
    Effort effort = prompt.effort();
    if (effort != null) {
      request.putObject("output_config").put("effort", effort.wireName());
    }
    ArrayNode tools = request.putArray("tools");
    for (Tool tool : prompt.tools()) {
      tools
          .addObject()
          .put("name", tool.name())
          .put("description", tool.description())
          .set("input_schema", tool.inputSchema());
    }
    request.set("messages", messages(prompt.messages()));
    return request;
  }

  /** Neighbours of one role become one message, as a reply's results must. */
  private static ArrayNode messages(List<ModelMessage> conversation) {
    ArrayNode messages = Json.array();
    ArrayNode content = Json.array();
    String previous = "";
    for (ModelMessage message : conversation) {
      String role = message instanceof ModelMessage.Reply ? "assistant" : "user";
      List<JsonNode> blocks = blocks(message);
      if (!role.equals(previous)) {
        content = messages.addObject().put("role", role).putArray("content");
        previous = role;
      }
      content.addAll(blocks);
    }
    // The next step's request begins with all of this one.
    if (content.path(content.size() - 1) instanceof ObjectNode last) {
      last.putObject("cache_control").put("type", "ephemeral");
    }
    return messages;
  }

  /** The API refuses a text that is blank. */
  private static List<JsonNode> blocks(ModelMessage message) {
    List<JsonNode> blocks = new ArrayList<>();
    if (message instanceof ModelMessage.User user) {
      for (ModelMessage.Image image : user.images()) {
        ObjectNode source =
            block("base64").put("media_type", image.mediaType()).put("data", image.base64());
        blocks.add(block("image").set("source", source));
      }
      blocks.add(block("text").put("text", user.text().isBlank() ? "(empty)" : user.text()));
    } else if (message instanceof ModelMessage.Result result) {
      blocks.add(
          block("tool_result")
              .put("tool_use_id", result.call().modelId())
              .put("content", result.text())
              .put("is_error", result.isError()));
    } else if (message instanceof ModelMessage.Reply reply) {
      for (ReplyPart part : reply.parts()) {
        if (part instanceof ReplyPart.Signed signed) {
          blocks.add(signed.block());
        } else if (part instanceof ReplyPart.Prose prose && !prose.text().isBlank()) {
          blocks.add(block("text").put("text", prose.text()));
        } else if (part instanceof ToolCall call) {
          ObjectNode use = block("tool_use").put("id", call.modelId()).put("name", call.name());
          blocks.add(use.set("input", call.inputOrEmpty()));
        }
      }
    }
    return blocks;
  }

  private static ObjectNode block(String type) {
    return Json.object().put("type", type);
  }

  @Override
  public void read(JsonNode event, Draft draft) throws ModelException {
    int index = event.path("index").asInt();
    switch (text(event, "type")) {
      case "message_start" -> usage(event.path("message").path("usage"), draft);
      case "content_block_start" -> open(index, event.path("content_block"), draft);
      case "content_block_delta" -> extend(index, event.path("delta"), draft);
      case "message_delta" -> {
        usage(event.path("usage"), draft);
        stop(event.path("delta"), draft);
      }
      case "message_stop" -> draft.complete = true;
      case "error" -> throw ApiErrors.ofEvent(event.path("error"));
      default -> {}
    }
  }

  private static void stop(JsonNode delta, Draft draft) {
    String reason = text(delta, "stop_reason");
    draft.stoppedShort =
        switch (reason) {
          case "" -> draft.stoppedShort;
          case "end_turn", "tool_use", "stop_sequence" -> null;
          case "max_tokens" -> TurnFailure.ofCutReply();
          case "model_context_window_exceeded" -> TurnFailure.ofFullContext();
          case "refusal" -> TurnFailure.ofRefusal(text(delta.path("stop_details"), "explanation"));
          default -> TurnFailure.ofUnknownStop(reason);
        };
  }

  private static void open(int index, JsonNode block, Draft draft) throws ModelException {
    switch (text(block, "type")) {
      case "text" -> {
        draft.beginProse("");
        draft.words(text(block, "text"));
      }
      case "tool_use" -> draft.call(index, text(block, "id"), text(block, "name"), "");
      case "redacted_thinking" ->
          draft.signed(block("redacted_thinking").put("data", text(block, "data")));
      default -> {}
    }
  }

  private static void extend(int index, JsonNode delta, Draft draft) throws ModelException {
    switch (text(delta, "type")) {
      case "text_delta" -> draft.words(text(delta, "text"));
      case "thinking_delta" -> draft.thoughts(text(delta, "thinking"));
      case "input_json_delta" -> draft.call(index, "", "", text(delta, "partial_json"));
      case "signature_delta" -> {
        ObjectNode thinking = block("thinking").put("thinking", draft.unsigned.toString());
        draft.signed(thinking.put("signature", text(delta, "signature")));
      }
      default -> {}
    }
  }

  /** The counts are running totals, and a later event may leave some out. */
  private static void usage(JsonNode counts, Draft draft) {
    if (!counts.isObject()) {
      return;
    }
    Usage before = draft.usage == null ? new Usage(0, 0, null, null) : draft.usage;
    long input = count(counts, "input_tokens") + count(counts, "cache_creation_input_tokens");
    long cached = count(counts, "cache_read_input_tokens");
    draft.usage =
        new Usage(
            Math.max(before.inputTokens(), input),
            Math.max(before.outputTokens(), count(counts, "output_tokens")),
            cached > 0 ? Long.valueOf(cached) : before.cachedTokens(),
            null);
  }
}
