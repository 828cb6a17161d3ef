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
import java.util.Locale;
import java.util.Set;

/** OpenAI's Chat Completions API, which many other servers speak too. */
final class ChatDialect extends OpenAiDialect {
  /** Servers have many words for a reply that came to its own end. */
  private static final Set<String> PROPER_ENDS =
      Set.of(
          "stop",
          "tool_calls",
          "function_call",
          "eos",
          "eos_token",
          "end_turn",
          "stop_sequence",
          "tool_use");

  ChatDialect() {
    super("chat/completions");
  }

  @Override
  public ObjectNode request(ModelName model, Prompt prompt) {
    ObjectNode request = Json.object().put("model", model.name()).put("stream", true);
    request.putObject("stream_options").put("include_usage", true);
    Effort effort = prompt.effort();
    if (effort != null) {
      request.put("reasoning_effort", effort.wireName());
    }
    ArrayNode tools = request.putArray("tools");
    for (Tool tool : prompt.tools()) {
      function(tools.addObject(), tool.name())
          .put("description", tool.description())
          .set("parameters", tool.inputSchema());
    }
    ArrayNode messages = request.putArray("messages");
    messages.add(message("system", prompt.system()));
    prompt.messages().forEach(message -> add(message, messages));
    return request;
  }

  private static void add(ModelMessage message, ArrayNode messages) {
    if (message instanceof ModelMessage.User user) {
      messages.add(user.images().isEmpty() ? message("user", user.text()) : withImages(user));
    } else if (message instanceof ModelMessage.Result result) {
      messages.add(message("tool", result.text()).put("tool_call_id", result.call().modelId()));
    } else if (message instanceof ModelMessage.Reply reply) {
      ObjectNode said = message("assistant", reply.text());
      for (ToolCall call : reply.calls()) {
        ObjectNode made = said.withArrayProperty("tool_calls").addObject();
        function(made.put("id", call.modelId()), call.name())
            .put("arguments", Json.text(call.inputOrEmpty()));
      }
      messages.add(said);
    }
  }

  private static ObjectNode withImages(ModelMessage.User user) {
    ObjectNode message = Json.object().put("role", "user");
    ArrayNode content = message.putArray("content");
    for (ModelMessage.Image image : user.images()) {
      content.addObject().put("type", "image_url").putObject("image_url").put("url", image.url());
    }
    content.addObject().put("type", "text").put("text", user.text());
    return message;
  }

  private static ObjectNode message(String role, String content) {
    return Json.object().put("role", role).put("content", content);
  }

  private static ObjectNode function(ObjectNode holder, String name) {
    return holder.put("type", "function").putObject("function").put("name", name);
  }

  @Override
  public void read(JsonNode event, Draft draft) throws ModelException {
    if (event.hasNonNull("error")) {
      throw ApiErrors.ofEvent(event.path("error"));
    }
    JsonNode choice = event.path("choices").path(0);
    JsonNode delta = choice.path("delta");
    String thoughts = text(delta, "reasoning_content");
    draft.thoughts(thoughts.isEmpty() ? text(delta, "reasoning") : thoughts);
    draft.words(text(delta, "content") + text(delta, "refusal"));
    for (JsonNode call : delta.path("tool_calls")) {
      JsonNode function = call.path("function");
      draft.call(
          call.path("index").asInt(),
          text(call, "id"),
          text(function, "name"),
          text(function, "arguments"));
    }
    String finish = text(choice, "finish_reason");
    draft.complete |= !finish.isEmpty();
    if (!text(delta, "refusal").isEmpty()) {
      draft.stoppedShort = TurnFailure.ofRefusal("");
    } else if (!finish.isEmpty() && !PROPER_ENDS.contains(finish.toLowerCase(Locale.ROOT))) {
      draft.stoppedShort = failureFor(finish);
    }
    JsonNode usage = event.path("usage");
    if (usage.isObject()) {
      long cached = count(usage.path("prompt_tokens_details"), "cached_tokens");
      draft.usage =
          new Usage(
              count(usage, "prompt_tokens"),
              count(usage, "completion_tokens"),
              cached > 0 ? Long.valueOf(cached) : null,
              null);
    }
  }

  private static TurnFailure failureFor(String finish) {
    return switch (finish.toLowerCase(Locale.ROOT)) {
      case "length", "max_tokens" -> TurnFailure.ofCutReply();
      case "model_length", "model_context_window_exceeded" -> TurnFailure.ofFullContext();
      case "content_filter", "refusal" -> TurnFailure.ofRefusal("");
      default -> TurnFailure.ofUnknownStop(finish);
    };
  }
}
