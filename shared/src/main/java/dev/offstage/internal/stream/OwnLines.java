package dev.offstage.internal.stream;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.support.ApprovalLines;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.stream.ParserState.Flag;

/** What our own scripts and hooks write to a log, as {@code {"offstage": {...}}}, for any agent. */
final class OwnLines {
  private OwnLines() {}

  static void read(JsonNode line, Recorder out) {
    String message = text(line, "message");
    switch (text(line, "type")) {
      case "launched" -> {
        out.launched();
        out.announce(text(line, "conversationId"));
      }
      case "failed" -> {
        String reason = text(line, "reason");
        out.fail(
            reason.isEmpty() ? reasonOfFailedSetup(message) : Remedies.failureNamed(reason),
            message);
        out.state().set(Flag.SETUP_FAILED, true);
      }
      case "stop" -> {
        // The first one stands, whatever the CLI goes on to say.
        out.warn(Remedies.failureNamed(text(line, "reason")), message);
        out.state().set(Flag.STOPPED, true);
      }
      case "approval_request", "approval_result" -> ApprovalLines.read(line, out);
      default -> {
        if (line.path("retry").asBoolean()) {
          out.retrying(
              message, line.path("rateLimited").asBoolean() || ErrorWords.isQuota(message));
        } else {
          out.notice(message);
        }
      }
    }
  }

  /** For a line that names none, as in older logs. */
  static StopReason reasonOfFailedSetup(String message) {
    return message.startsWith("No credentials") ? StopReason.UNAUTHORIZED : StopReason.SETUP_FAILED;
  }
}
