package dev.offstage.internal.agent.codex;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.LiveOutput;
import dev.offstage.internal.agent.support.Notes;

/** What the lines of {@code codex exec --json} mean. */
final class CodexParser {
  /** The note that holds one more than the number of the newest call that has started. */
  private static final String STARTED = "s";

  private static final String BEGUN = "b";

  private CodexParser() {}

  static void read(JsonNode line, Transcript out) {
    JsonNode item = line.path("item");
    switch (text(line, "type")) {
      case "thread.started" -> out.conversation(text(line, "thread_id"));
      case "turn.started" -> {
        out.reopen();
        out.remember(BEGUN, "");
      }
      case "item.started" -> start(item, out);
      case "item.updated" ->
          LiveOutput.snapshot(out, text(item, "id"), text(item, "aggregated_output"));
      case "item.completed" -> complete(item, out);
      case "error" -> {
        // Most of these announce a retry. A fatal one is repeated in turn.failed.
        String error = LineFields.message(line);
        out.retrying(error, ErrorWords.isQuota(error));
        out.warn(error);
        Streamed.beginReply(out);
      }
      case "turn.failed" -> out.fail(LineFields.message(line.path("error")));
      case "turn.completed" -> {
        usage(line.path("usage"), out);
        // So it ends an empty reply too, and a prompt that a hook has blocked.
        if (out.recall(BEGUN) != null && line.has("usage") && !out.hasWorked()) {
          out.fail(StopReason.ERROR, ErrorWords.NO_REPLY);
        } else {
          out.succeed();
        }
      }
      default -> {}
    }
  }

  private static void start(JsonNode item, Transcript out) {
    ToolItem tool = ToolItem.of(item);
    if (tool != null) {
      String id = text(item, "id");
      Streamed.forget(out);
      out.toolStart(id, tool.name(), tool.input(), null);
      LiveOutput.begin(out, id);
      Notes.putNumber(out, STARTED, Math.max(Notes.number(out, STARTED), ordinal(id)));
    }
  }

  private static void complete(JsonNode item, Transcript out) {
    switch (text(item, "type")) {
      case "agent_message" -> {
        if (!Streamed.WORDS.isRetried(out)) {
          out.endMessage();
        }
        Streamed.WORDS.part(out, LineFields.output(item.path("text")));
      }
      case "reasoning" -> Streamed.REASONING.part(out, LineFields.output(item.path("text")));
      case "error" -> {
        // Only a warning, and this one is about a flag of ours.
        if (!text(item, "message").contains("--dangerously-bypass-hook-trust")) {
          out.notice(LineFields.message(item));
        }
      }
      default -> {
        if (ToolItem.of(item) != null) {
          endTool(item, out);
        }
      }
    }
  }

  /** Some calls are printed only once they are over. */
  private static void endTool(JsonNode item, Transcript out) {
    String id = text(item, "id");
    if (ordinal(id) == 0
        || ordinal(id) > Notes.number(out, STARTED)
        || !text(item, "type").equals("command_execution")) {
      start(item, out);
    }
    LiveOutput.end(out, id);
    out.toolEnd(id, ToolItem.output(item), ToolItem.failed(item), null);
  }

  /** Ids count up from {@code item_0}, which gives 1. Any other id gives 0. */
  private static long ordinal(String id) {
    return id.matches("item_\\d{1,9}") ? Long.parseLong(id.substring("item_".length())) + 1 : 0;
  }

  private static void usage(JsonNode totals, Transcript out) {
    if (totals.isObject()) {
      long input = count(totals, "input_tokens");
      long cached = count(totals, "cached_input_tokens");
      out.setUsage(out.shareOf(new Usage(input, count(totals, "output_tokens"), cached, null)));
    }
  }
}
