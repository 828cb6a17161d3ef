package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.listed;
import static dev.offstage.testkit.model.Trees.object;
import static dev.offstage.testkit.model.Trees.strings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A step made concrete for one request.
 *
 * @param stop why the reply stops early, or empty if it does not
 */
record Answer(
    String model,
    List<String> think,
    List<String> say,
    List<Call> calls,
    String stop,
    long inputTokens,
    long outputTokens) {
  private static final List<String> SHELL_TOOLS =
      List.of(
          "Bash",
          "bash",
          "exec_command",
          "shell_command",
          "run_shell_command",
          "shell",
          "developer__shell");

  record Call(String name, JsonNode arguments) {
    /** The arguments as two pieces, neither of them valid JSON alone. */
    List<String> fragments() {
      String text = arguments.toString();
      int cut = Math.max(1, text.indexOf(':') + 1);
      return List.of(text.substring(0, cut), text.substring(cut));
    }
  }

  static Answer of(Step step, ModelRequest request) {
    List<Call> calls = new ArrayList<>();
    for (JsonNode command : listed(step.get("shell"))) {
      calls.add(shellCall(request.tools(), command.asText()));
    }
    for (JsonNode tool : listed(step.get("tool"))) {
      calls.add(
          new Call(tool.path("name").asText(), tool.has("args") ? tool.get("args") : object()));
    }
    return new Answer(
        request.model(),
        strings(listed(step.get("think"))),
        strings(listed(step.get("say"))),
        calls,
        step.get("stop").asText(),
        step.get("usage").path(0).asLong(ScriptedModel.INPUT_TOKENS),
        step.get("usage").path(1).asLong(ScriptedModel.OUTPUT_TOKENS));
  }

  /** Why the reply stops, given an API's word for each case. */
  String stopReason(String done, String calling, String cap, String context, String refused) {
    return switch (stop) {
      case "" -> calls.isEmpty() ? done : calling;
      case "output_limit" -> cap;
      case "context_full" -> context;
      case "refused" -> refused;
      default -> stop;
    };
  }

  long totalTokens() {
    return inputTokens + outputTokens;
  }

  String thought() {
    return String.join("", think);
  }

  String said() {
    return String.join("", say);
  }

  private static Call shellCall(Map<String, JsonNode> tools, String command) {
    for (String name : SHELL_TOOLS) {
      JsonNode schema = tools.get(name);
      if (schema != null) {
        return new Call(name, shellArguments(schema, command));
      }
    }
    if (tools.containsKey("exec")) { // Codex's newer models reach the shell through JavaScript.
      String code = "text(await tools.exec_command(" + object("cmd", command) + "))";
      return new Call("exec", TextNode.valueOf(code));
    }
    throw new IllegalArgumentException(
        "The script needs a shell tool, but the request offers " + tools.keySet());
  }

  private static ObjectNode shellArguments(JsonNode schema, String command) {
    JsonNode properties = schema.path("properties");
    ObjectNode required = object();
    for (String name : strings(schema.path("required"))) {
      required.set(name, Trees.example(properties.path(name)));
    }
    String field = properties.has("cmd") ? "cmd" : "command";
    boolean words = properties.path(field).path("type").asText().equals("array");
    return Trees.with(required, field, words ? List.of("bash", "-c", command) : command);
  }
}
