package dev.offstage.internal.agent.codex;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Codex prints no tool calls, only items of work. This is the call that an item stands for. */
record ToolItem(String name, JsonNode input) {
  /** Null for an item that is no call. */
  static @Nullable ToolItem of(JsonNode item) {
    return switch (text(item, "type")) {
      case "command_execution" ->
          new ToolItem("shell", Json.object().put("command", command(item.path("command"))));
      case "file_change" -> fileChange(item.path("changes"));
      case "mcp_tool_call" ->
          new ToolItem(
              "mcp__" + text(item, "server") + "__" + text(item, "tool"), item.path("arguments"));
      case "web_search" -> new ToolItem("web_search", only(item, "query"));
      case "todo_list" -> new ToolItem("todo", only(item, "items"));
      case "collab_tool_call" ->
          new ToolItem(
              text(item, "tool").equals("spawn_agent") ? "task" : text(item, "tool"),
              only(item, "prompt"));
      default -> null;
    };
  }

  static String output(JsonNode item) {
    String error = LineFields.message(item.path("error"));
    if (!error.isEmpty()) {
      return error;
    }
    StringJoiner changes = new StringJoiner("\n");
    for (JsonNode change : item.path("changes")) {
      changes.add(text(change, "kind") + " " + text(change, "path"));
    }
    return changes.length() > 0
        ? changes.toString()
        : LineFields.output(item.path(item.has("result") ? "result" : "aggregated_output"));
  }

  static boolean failed(JsonNode item) {
    return List.of("failed", "declined").contains(text(item, "status"))
        || LineFields.count(item, "exit_code") != 0
        || item.hasNonNull("error");
  }

  /** One patch may touch many files: {@code path} is the first, and {@code changes} has all. */
  private static ToolItem fileChange(JsonNode changes) {
    boolean allNew = !changes.isEmpty();
    for (JsonNode change : changes) {
      allNew &= text(change, "kind").equals("add");
    }
    ObjectNode input = Json.object().put("path", text(changes.path(0), "path"));
    return new ToolItem(allNew ? "write" : "edit", input.set("changes", changes));
  }

  private static JsonNode only(JsonNode item, String name) {
    return item.hasNonNull(name) ? Json.object().set(name, item.get(name)) : Json.object();
  }

  /** The command as the model wrote it, without the {@code bash -lc '...'} around it. */
  private static String command(JsonNode printed) {
    List<String> words = new ArrayList<>();
    if (printed.isArray()) {
      printed.forEach(word -> words.add(word.asText()));
    } else {
      split(LineFields.output(printed), words);
    }
    if (words.size() == 3 && words.get(0).endsWith("sh") && words.get(1).matches("-l?c")) {
      return words.get(2);
    }
    return printed.isArray() ? String.join(" ", words) : LineFields.output(printed);
  }

  /** Undoes a shell's quoting. */
  private static void split(String line, List<String> words) {
    StringBuilder word = new StringBuilder();
    char quote = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      boolean escapes =
          c == '\\'
              && i + 1 < line.length()
              && (quote == 0 || (quote == '"' && "\"\\$`".indexOf(line.charAt(i + 1)) >= 0));
      if (escapes) {
        word.append(line.charAt(++i));
      } else if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
        quote = quote == 0 ? c : 0;
      } else if (quote == 0 && c == ' ') {
        words.add(word.toString());
        word.setLength(0);
      } else {
        word.append(c);
      }
    }
    words.add(word.toString());
  }
}
