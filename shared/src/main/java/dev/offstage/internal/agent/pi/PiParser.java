package dev.offstage.internal.agent.pi;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.LiveOutput;

/**
 * What the lines of {@code pi --mode json} mean. It exits 0 whatever the model said, so its last
 * assistant message decides the turn.
 */
final class PiParser {
  private PiParser() {}

  static void read(JsonNode line, Transcript out) {
    JsonNode message = line.path("message");
    switch (text(line, "type")) {
      case "session" -> out.conversation(text(line, "id"));
      case "message_start" -> {
        if (isAssistants(message)) {
          Streamed.beginReply(out);
        }
      }
      case "message_update" -> update(line.path("assistantMessageEvent"), out);
      case "message_end" -> {
        if (isAssistants(message)) {
          usage(message.path("usage"), out);
          endReply(message, out);
        }
      }
      case "tool_execution_start", "tool_execution_update", "tool_execution_end" -> tool(line, out);
      case "summarization_retry_scheduled" -> retrying(line, out);
      case "auto_retry_start" -> {
        retrying(line, out);
        Streamed.beginReply(out);
        out.backgroundWork(true);
      }
      case "auto_retry_end" -> {
        out.backgroundWork(false);
        if (!line.path("success").asBoolean(true) && line.hasNonNull("finalError")) {
          out.fail(LineFields.message(line.path("finalError")));
        }
      }
      // Compaction can follow the last message, in silence and at length.
      case "compaction_start" -> {
        out.notice("Compacting the conversation.");
        out.backgroundWork(true);
      }
      case "compaction_end" -> {
        out.notice(text(line, "errorMessage"));
        out.backgroundWork(false);
      }
      case "agent_start" -> out.reopen();
      case "agent_end" -> agentEnd(line, out);
      case "agent_settled" -> {
        if (line.path("aborted").asBoolean() && out.error() == null) {
          out.warn(StopReason.ERROR, "Pi was aborted.");
        }
        close(out);
      }
      default -> {}
    }
  }

  /** Some versions repeat the whole message so far in each update. Only the delta is read. */
  private static void update(JsonNode event, Transcript out) {
    switch (text(event, "type")) {
      case "text_delta" -> Streamed.WORDS.delta(out, text(event, "delta"));
      case "thinking_delta" -> Streamed.REASONING.delta(out, text(event, "delta"));
      default -> {}
    }
  }

  private static void endReply(JsonNode message, Transcript out) {
    if (failed(message)) {
      String error = LineFields.message(message.path("errorMessage"));
      // The words are then the vendor's explanation, which may be anything.
      boolean refused = text(message, "rawStopReason").equals("refusal");
      out.warn(refused ? StopReason.REFUSED : ErrorWords.reasonIn(error), error);
      return;
    }
    out.reopen();
    Streamed.REASONING.whole(out, LineFields.joined(message.path("content"), "thinking"));
    Streamed.WORDS.whole(out, LineFields.joined(message.path("content"), "text"));
    Streamed.forget(out);
    out.endMessage();
    String reason = text(message, "stopReason");
    if (reason.equals("length")) {
      out.warn(StopReason.OUTPUT_LIMIT, ErrorWords.CUT_AT_CAP);
    } else if (reason.equals("deferred") || text(message, "rawStopReason").equals("pause_turn")) {
      out.warn(StopReason.ERROR, "The model paused its reply, and Pi did not ask for the rest.");
    } else if (reason.equals("stop") && !out.hasWorked()) {
      out.warn(StopReason.ERROR, ErrorWords.NO_REPLY);
    }
  }

  private static void retrying(JsonNode line, Transcript out) {
    String cause = text(line, "errorMessage");
    out.retrying("Retrying the model request: " + cause, ErrorWords.isQuota(cause));
  }

  private static void tool(JsonNode line, Transcript out) {
    String id = text(line, "toolCallId");
    String parent = LineFields.textOrNull(line, "parentToolCallId");
    switch (text(line, "type")) {
      case "tool_execution_start" -> {
        Streamed.forget(out);
        out.toolStart(id, text(line, "toolName"), LineFields.withPath(line.path("args")), parent);
        LiveOutput.begin(out, id);
      }
      case "tool_execution_update" ->
          LiveOutput.snapshot(out, id, LineFields.output(line.path("partialResult")));
      default -> {
        JsonNode result = line.path("result");
        boolean failed =
            line.path("isError").asBoolean()
                || count(result.path("structuredContent"), "exit_code") != 0;
        LiveOutput.end(out, id);
        out.toolEnd(id, LineFields.output(result), failed, parent);
      }
    }
  }

  /** It is printed before each retry too. Older versions print nothing after the last one. */
  private static void agentEnd(JsonNode line, Transcript out) {
    if (line.path("willRetry").asBoolean()) {
      return;
    }
    JsonNode last = MissingNode.getInstance();
    for (JsonNode message : line.path("messages")) {
      last = isAssistants(message) ? message : last;
    }
    if (failed(last) || Streamed.WORDS.isHeld(out)) {
      endReply(last, out);
    }
    close(out);
  }

  private static void close(Transcript out) {
    out.backgroundWork(false);
    out.close();
  }

  private static void usage(JsonNode usage, Transcript out) {
    if (usage.isObject()) {
      out.addUsage(
          new Usage(
              count(usage, "input"),
              count(usage, "output"),
              count(usage, "cacheRead"),
              LineFields.price(usage.path("cost"), "total")));
    }
  }

  private static boolean isAssistants(JsonNode message) {
    return text(message, "role").equals("assistant");
  }

  private static boolean failed(JsonNode message) {
    String reason = text(message, "stopReason");
    return reason.equals("error") || reason.equals("aborted");
  }
}
