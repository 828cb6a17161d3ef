package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.first;
import static dev.offstage.testkit.model.Trees.listed;
import static dev.offstage.testkit.model.Trees.strings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One recorded request, read the same way whichever API it was sent to.
 *
 * @param path with its query
 * @param headers by lower-case name
 */
public record ModelRequest(String method, String path, Map<String, String> headers, JsonNode body) {
  /** The APIs that the server speaks. */
  public enum Api {
    ANTHROPIC,
    RESPONSES,
    CHAT,
    GEMINI
  }

  private static final Map<String, Api> ENDINGS =
      Map.of(
          "/messages", Api.ANTHROPIC,
          "/responses", Api.RESPONSES,
          "/chat/completions", Api.CHAT,
          ":generateContent", Api.GEMINI,
          ":streamGenerateContent", Api.GEMINI);

  /** Empty for a request to any other endpoint. */
  public Optional<Api> api() {
    String bare = path.split("\\?", 2)[0];
    return ENDINGS.entrySet().stream()
        .filter(ending -> bare.endsWith(ending.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  public String model() {
    return body.path("model").asText(path.replaceFirst("^.*/models/([^:]*).*$|^.*$", "$1"));
  }

  /** The credential that the client presented, or an empty string. */
  public String key() {
    return Stream.of("x-api-key", "x-goog-api-key", "authorization")
        .map(name -> headers.getOrDefault(name, "").replaceFirst("^Bearer ", ""))
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse("");
  }

  public List<JsonNode> messages() {
    return listed(first(body, "messages", "input", "contents"));
  }

  /** The text of all system and developer instructions. */
  public String system() {
    List<JsonNode> parts = new ArrayList<>();
    parts.add(first(body, "system", "instructions", "systemInstruction"));
    messages().stream().filter(ModelRequest::instructs).forEach(m -> parts.add(m.path("content")));
    return String.join("\n", strings(parts));
  }

  /** All the rest of the conversation: prompts, earlier turns, tool calls and their results. */
  public String text() {
    return String.join("\n", strings(messages().stream().filter(m -> !instructs(m)).toList()));
  }

  /** The tools on offer, each with the schema of its parameters (missing for a freeform tool). */
  public Map<String, JsonNode> tools() {
    Map<String, JsonNode> found = new LinkedHashMap<>();
    Deque<JsonNode> pending = new ArrayDeque<>(listed(body.path("tools")));
    messages().stream().filter(message -> message.has("tools")).forEach(pending::add);
    while (!pending.isEmpty()) {
      JsonNode tool = pending.remove();
      List<JsonNode> group = listed(first(tool, "functionDeclarations", "tools", "function"));
      pending.addAll(group);
      if (group.isEmpty() && tool.has("name")) {
        JsonNode schema = first(tool, "input_schema", "parameters", "parametersJsonSchema");
        found.put(tool.get("name").asText(), schema);
      }
    }
    return found;
  }

  /** Whether it asked for server-sent events. */
  public boolean streams() {
    return body.path("stream").asBoolean() || path.contains(":streamGenerateContent");
  }

  private static boolean instructs(JsonNode message) {
    return List.of("system", "developer").contains(message.path("role").asText());
  }
}
