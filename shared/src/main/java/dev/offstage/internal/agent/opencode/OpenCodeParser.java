package dev.offstage.internal.agent.opencode;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.Notes;

/**
 * What the lines of {@code opencode run --format json} mean. It has no first line and no closing
 * one: every line names the session, and a step that calls no tool is the last.
 */
final class OpenCodeParser {
  /** The note that names the message in which OpenCode sums up the conversation for itself. */
  private static final String SUMMARY = "s";

  private OpenCodeParser() {}

  static void read(JsonNode line, Transcript out) {
    out.conversation(text(line, "sessionID"));
    JsonNode part = line.path("part");
    if (part.has("messageID") && Notes.tag(text(part, "messageID")).equals(out.recall(SUMMARY))) {
      usage(part, out);
      if (text(line, "type").equals("step_finish")) {
        out.backgroundWork(false);
      }
      return;
    }
    // The parts that an error cut short are printed after it. Only a new step undoes an error.
    switch (text(line, "type")) {
      case "step_start" -> {
        out.reopen();
        out.backgroundWork(false);
        Streamed.beginReply(out);
      }
      case "text" -> out.late(() -> words(part, out));
      case "reasoning" ->
          out.late(() -> Streamed.REASONING.part(out, LineFields.output(part.path("text"))));
      case "tool_use" -> out.late(() -> tool(part, out));
      case "step_finish" -> stepFinish(part, out);
      case "error" -> error(line.path("error"), out);
      // This one comes from our plugin.
      case "summary" -> {
        out.remember(SUMMARY, Notes.tag(text(line, "messageID")));
        out.backgroundWork(true);
        out.notice("Compacting the conversation.");
      }
      default -> {}
    }
  }

  /** A synthetic part is OpenCode's note to the model, which goes on to answer it. */
  private static void words(JsonNode part, Transcript out) {
    if (!part.path("synthetic").asBoolean()) {
      Streamed.WORDS.part(out, LineFields.output(part.path("text")));
    } else if (part.path("metadata").has("compaction_continue")) {
      out.reopen();
      if (out.recall(SUMMARY) == null) {
        out.notice("The conversation was compacted. The words before this were its summary.");
      }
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
    usage(part, out);
    String reason = text(part, "reason");
    if (reason.equals("unknown")) {
      out.retrying(ErrorWords.BROKE_OFF, false);
      out.warn(StopReason.ERROR, ErrorWords.BROKE_OFF);
      return;
    }
    Streamed.forget(out);
    if (out.error() != null) {
      return;
    }
    switch (reason) {
      case "tool-calls" -> {}
      case "length" -> out.warn(StopReason.OUTPUT_LIMIT, ErrorWords.CUT_AT_CAP);
      case "content-filter" -> out.fail(StopReason.REFUSED, "A content filter stopped the model.");
      case "error", "other" -> out.fail(StopReason.ERROR, "The model stopped early: " + reason);
      default -> {
        if (out.hasWorked() || !part.has("tokens")) {
          out.succeed();
        } else {
          out.fail(StopReason.ERROR, ErrorWords.NO_REPLY);
        }
      }
    }
  }

  private static void usage(JsonNode part, Transcript out) {
    JsonNode tokens = part.path("tokens");
    if (tokens.isObject()) {
      out.addUsage(
          new Usage(
              count(tokens, "input"),
              count(tokens, "output") + count(tokens, "reasoning"),
              count(tokens.path("cache"), "read"),
              LineFields.price(part, "cost")));
    }
  }

  private static void error(JsonNode error, Transcript out) {
    String name = text(error, "name");
    boolean onlyNamed = !name.isEmpty() && error.findValue("message") == null;
    String words = onlyNamed ? name : LineFields.message(error);
    switch (name) {
      // It compacts the conversation and tries again, which can take minutes.
      case "ContextOverflowError" -> out.warn(StopReason.CONTEXT_FULL, words);
      case "MessageOutputLengthError" -> out.fail(StopReason.OUTPUT_LIMIT, ErrorWords.CUT_AT_CAP);
      case "ContentFilterError" -> out.fail(StopReason.REFUSED, words);
      case "ProviderAuthError" -> out.fail(StopReason.UNAUTHORIZED, words);
      default -> out.fail(ErrorWords.withStatus(words, count(error.path("data"), "statusCode")));
    }
  }
}
