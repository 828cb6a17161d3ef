package dev.offstage.internal.builtin.model;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.util.Json;
import dev.offstage.tool.Tool;
import java.util.Map;
import okhttp3.HttpUrl;

/** OpenAI's Chat Completions API, which many other servers speak too. */
final class ChatDialect implements Dialect {
  @Override
  public String vendor() {
    return "OPENAI";
  }

  @Override
  public String defaultBaseUrl() {
    return "https://api.openai.com/v1";
  }

  @Override
  public HttpUrl endpoint(HttpUrl base) {
    String version = base.encodedPath().equals("/") ? "v1/" : "";
    return base.newBuilder().addPathSegments(version + "chat/completions").build();
  }

  @Override
  public Map<String, String> headers(String key) {
    return Map.of("Authorization", "Bearer " + key);
  }

  @Override
  public ObjectNode request(String model, Prompt prompt) {
    ObjectNode request = Json.object().put("model", model).put("stream", true);
    request.putObject("stream_options").put("include_usage", true);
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
      messages.add(message("user", user.text()));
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

  private static ObjectNode message(String role, String content) {
    return Json.object().put("role", role).put("content", content);
  }

  private static ObjectNode function(ObjectNode holder, String name) {
    return holder.put("type", "function").putObject("function").put("name", name);
  }

  @Override
  public void read(JsonNode event, Draft draft) throws ModelException {
    if (event.hasNonNull("error")) {
      throw new ModelException(LineFields.message(event.path("error")), true);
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
    draft.cutShort |= finish.equals("length");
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
}
