package dev.offstage.internal.agent.gemini;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.event.ToolNames;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.Notes;
import dev.offstage.internal.util.Text;
import java.util.regex.Pattern;

/** What the lines of {@code gemini --output-format stream-json} mean. */
final class GeminiParser {
  /** What it shows in place of the output of a command that failed. */
  private static final Pattern FAILED_COMMAND =
      Pattern.compile(
          "Command (exited with code: |terminated by signal|failed: |cancelled by user"
              + "|was automatically cancelled)");

  /** The note that holds why the model's last reply ended, which only our hook tells. */
  private static final String FINISH_REASON = "f";

  // Two reasons of our own: after a tool's result, no reply has begun yet, or none has ended.
  private static final String UNASKED = "unasked";
  private static final String UNFINISHED = "unfinished";

  private GeminiParser() {}

  static void read(JsonNode line, Transcript out) {
    switch (text(line, "type")) {
      case "init" -> out.conversation(text(line, "session_id"));
      case "message" -> message(line, out);
      case "tool_use" -> toolUse(line, out);
      case "command_failed" -> out.remember(failureKey(Notes.tag(text(line, "command"))), "");
      case "tool_result" -> toolResult(line, out);
      case "reply_ended" -> out.remember(FINISH_REASON, Text.cut(text(line, "reason"), 40));
      case "error" -> error(line, out);
      case "result" -> result(line, out);
      default -> {}
    }
  }

  private static void message(JsonNode line, Transcript out) {
    // The prompt is echoed as a message too.
    if (text(line, "role").equals("assistant")) {
      out.token(LineFields.joined(line.path("content"), "text"));
      if (UNASKED.equals(out.recall(FINISH_REASON))) {
        out.remember(FINISH_REASON, UNFINISHED);
      }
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
    if (out.recall(FINISH_REASON) != null) {
      out.remember(FINISH_REASON, UNASKED);
    }
    if (text(line.path("error"), "type").equals("stop_execution")) {
      out.warn(
          StopReason.ERROR, "A hook stopped Gemini CLI: " + LineFields.message(line.path("error")));
    }
  }

  private static String failureKey(String commandTag) {
    return "!" + commandTag;
  }

  /** Two of its warnings end the run, and the closing line then reports a success. */
  private static void error(JsonNode line, Transcript out) {
    String words = LineFields.message(line);
    out.notice(words);
    if (words.startsWith("Loop detected") || words.startsWith("Agent execution blocked")) {
      out.warn(StopReason.ERROR, words);
    } else if (!text(line, "severity").equals("warning")) {
      out.warn(reasonIn(words), words);
    }
  }

  private static StopReason reasonIn(String words) {
    if (words.contains("session turns")) {
      return StopReason.STEP_LIMIT;
    } else if (words.startsWith("Model response was truncated")) {
      return StopReason.OUTPUT_LIMIT;
    }
    // This one goes on to guess that the context is full.
    return words.startsWith("The model returned reasoning")
        ? StopReason.ERROR
        : ErrorWords.reasonIn(words);
  }

  private static void result(JsonNode line, Transcript out) {
    JsonNode stats = line.path("stats");
    if (stats.isObject()) {
      long input = count(stats, "input_tokens");
      out.setUsage(new Usage(input, count(stats, "output_tokens"), count(stats, "cached"), null));
    }
    String error = LineFields.message(line.path("error"));
    if (!error.isEmpty()) {
      out.fail(reasonIn(error), error);
      if (error.startsWith("[API Error")) {
        out.exitCodeIsHttpStatus();
      }
      return;
    }
    if (out.error() == null && text(line, "status").equals("error")) {
      out.warn(StopReason.ERROR, "");
    } else if (out.error() == null) {
      warnOfAnEarlyStop(stats, out);
    }
    out.close();
  }

  private static void warnOfAnEarlyStop(JsonNode stats, Transcript out) {
    String reason = out.recall(FINISH_REASON);
    if (reason == null) {
      boolean askedNoModel = stats.path("models").isObject() && count(stats, "total_tokens") == 0;
      reason = askedNoModel && !out.hasWorked() ? UNASKED : "STOP";
    }
    switch (reason) {
      case "STOP" -> {}
      case UNFINISHED -> out.warn(StopReason.ERROR, ErrorWords.BROKE_OFF);
      case UNASKED ->
          out.warn(
              StopReason.CONTEXT_FULL,
              "Gemini CLI stopped without asking the model, as it does when the conversation would no longer fit.");
      case "MAX_TOKENS" -> out.warn(StopReason.OUTPUT_LIMIT, ErrorWords.CUT_AT_CAP);
      default -> out.warn("The model stopped with: " + reason + ".");
    }
  }
}
