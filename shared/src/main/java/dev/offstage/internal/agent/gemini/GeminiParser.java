package dev.offstage.internal.agent.gemini;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.ToolNames;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.Notes;
import java.util.regex.Pattern;

/** What the lines of {@code gemini --output-format stream-json} mean. */
final class GeminiParser {
  /** What it shows in place of the output of a command that failed. */
  private static final Pattern FAILED_COMMAND =
      Pattern.compile(
          "Command (exited with code: |terminated by signal|failed: |cancelled by user"
              + "|was automatically cancelled)");

  private GeminiParser() {}

  static void read(JsonNode line, Transcript out) {
    switch (text(line, "type")) {
      case "init" -> out.conversation(text(line, "session_id"));
      case "message" -> message(line, out);
      case "tool_use" -> toolUse(line, out);
      case "command_failed" -> out.remember(failureKey(Notes.tag(text(line, "command"))), "");
      case "tool_result" -> toolResult(line, out);
      case "error" -> {
        out.notice(LineFields.message(line));
        if (!text(line, "severity").equals("warning")) {
          out.warn(LineFields.message(line));
        }
      }
      case "result" -> result(line, out);
      default -> {}
    }
  }

  private static void message(JsonNode line, Transcript out) {
    // The prompt is echoed as a message too.
    if (text(line, "role").equals("assistant")) {
      out.token(LineFields.joined(line.path("content"), "text"));
    }
  }

  private static void toolUse(JsonNode line, Transcript out) {
    String id = text(line, "tool_id");
    String name = text(line, "tool_name");
    JsonNode input = line.path("parameters");
    out.toolStart(id, name, LineFields.withPath(input), null);
    if (ToolNames.normalize(name).equals("shell")) {
      // Our hook knows a call only by its command.
      out.remember(Notes.tag(id), Notes.tag(text(input, "command")));
    }
  }

  private static void toolResult(JsonNode line, Transcript out) {
    String id = text(line, "tool_id");
    String output = LineFields.output(line.path("output"));
    boolean failed = text(line, "status").equals("error") || line.hasNonNull("error");
    String command = out.recall(Notes.tag(id));
    if (command != null) {
      failed |= out.recall(failureKey(command)) != null;
      failed |= FAILED_COMMAND.matcher(output).lookingAt();
      out.remember(failureKey(command), null);
      out.remember(Notes.tag(id), null);
    }
    out.toolEnd(
        id, output.isEmpty() ? LineFields.message(line.path("error")) : output, failed, null);
  }

  private static String failureKey(String commandTag) {
    return "!" + commandTag;
  }

  private static void result(JsonNode line, Transcript out) {
    JsonNode stats = line.path("stats");
    if (stats.isObject()) {
      long input = count(stats, "input_tokens");
      out.setUsage(new Usage(input, count(stats, "output_tokens"), count(stats, "cached"), null));
    }
    String error = LineFields.message(line.path("error"));
    if (!error.isEmpty() || text(line, "status").equals("error")) {
      String warned = out.error();
      out.fail(error.isEmpty() && warned != null ? warned : error);
    } else {
      out.succeed();
    }
  }
}
