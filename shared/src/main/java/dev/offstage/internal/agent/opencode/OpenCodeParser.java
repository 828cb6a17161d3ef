package dev.offstage.internal.agent.opencode;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.LineFields;

/**
 * What the lines of {@code opencode run --format json} mean. It has no first line and no closing
 * one: every line names the session, and a step that calls no tool is the last.
 */
final class OpenCodeParser {
  private OpenCodeParser() {}

  static void read(JsonNode line, Transcript out) {
    out.conversation(text(line, "sessionID"));
    JsonNode part = line.path("part");
    switch (text(line, "type")) {
      case "step_start" -> {
        out.reopen();
        out.endMessage();
      }
      case "text" -> {
        // A synthetic part is OpenCode's note to the model.
        if (!part.path("synthetic").asBoolean()) {
          keepingError(out, () -> out.token(LineFields.output(part.path("text"))));
        }
      }
      case "reasoning" ->
          keepingError(out, () -> out.reasoning(LineFields.output(part.path("text"))));
      case "tool_use" -> keepingError(out, () -> tool(part, out));
      case "step_finish" -> stepFinish(part, out);
      case "error" -> out.fail(errorOf(line.path("error")));
      default -> {}
    }
  }

  /** The parts that an error cut short are printed after it. Only a new step undoes an error. */
  private static void keepingError(Transcript out, Runnable report) {
    String error = out.error();
    report.run();
    if (error != null) {
      out.fail(error);
    }
  }

  /** A call is printed when it is over, and one whose command failed is still "completed". */
  private static void tool(JsonNode part, Transcript out) {
    String id = text(part, "callID");
    JsonNode state = part.path("state");
    out.toolStart(id, text(part, "tool"), LineFields.withPath(state.path("input")), null);
    switch (text(state, "status")) {
      case "pending", "running" -> {}
      case "error" -> out.toolEnd(id, LineFields.message(state.path("error")), true, null);
      default -> {
        // A command that was killed, as by its time limit, has a null code.
        JsonNode exit = state.path("metadata").path("exit");
        boolean failed = exit.isNull() || exit.asLong() != 0;
        out.toolEnd(id, LineFields.output(state.path("output")), failed, null);
      }
    }
  }

  private static void stepFinish(JsonNode part, Transcript out) {
    JsonNode tokens = part.path("tokens");
    if (tokens.isObject()) {
      out.addUsage(
          new Usage(
              count(tokens, "input"),
              count(tokens, "output") + count(tokens, "reasoning"),
              count(tokens.path("cache"), "read"),
              LineFields.price(part, "cost")));
    }
    String reason = text(part, "reason");
    if (out.error() != null || reason.equals("tool-calls")) {
      return;
    }
    if (reason.equals("error") || reason.equals("content-filter")) {
      out.fail("The model stopped early: " + reason);
    } else {
      out.succeed();
    }
  }

  private static String errorOf(JsonNode error) {
    boolean onlyNamed = error.has("name") && error.findValue("message") == null;
    return onlyNamed ? text(error, "name") : LineFields.message(error);
  }
}
