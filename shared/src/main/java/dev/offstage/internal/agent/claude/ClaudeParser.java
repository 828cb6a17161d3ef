package dev.offstage.internal.agent.claude;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.Notes;
import dev.offstage.internal.agent.support.Streamed;
import org.jspecify.annotations.Nullable;

/** What the lines of {@code claude --output-format stream-json} mean. */
final class ClaudeParser {
  private static final String MESSAGE = "m";

  private ClaudeParser() {}

  static void read(JsonNode line, Transcript out) {
    String parent = LineFields.textOrNull(line, "parent_tool_use_id");
    switch (text(line, "type")) {
      case "stream_event" -> {
        if (parent == null) {
          streamEvent(line, out);
        }
      }
      case "assistant" -> assistant(line, parent, out);
      case "user" -> toolResults(line.path("message").path("content"), parent, out);
      case "system" -> system(line, out);
      // These two come from our hook, ask.sh.
      case "approval_request" -> {
        JsonNode call = line.path("call");
        JsonNode input = LineFields.withPath(call.path("tool_input"));
        out.approvalRequest(text(line, "id"), text(call, "tool_name"), input);
      }
      case "approval_result" ->
          out.approvalResult(
              text(line, "id"),
              line.path("allow").asBoolean(),
              LineFields.textOrNull(line, "reason"));
      case "result" -> {
        if (parent == null) {
          result(line, out);
        }
      }
      default -> {}
    }
  }

  private static void streamEvent(JsonNode line, Transcript out) {
    JsonNode event = line.path("event");
    switch (text(event, "type")) {
      case "content_block_delta" -> {
        JsonNode delta = event.path("delta");
        if (delta.has("text")) {
          Streamed.WORDS.delta(out, text(delta, "text"));
        } else if (delta.has("thinking")) {
          Streamed.REASONING.delta(out, text(delta, "thinking"));
        }
      }
      case "message_start" -> Streamed.beginReply(out);
      case "message_stop" -> {
        // It also closes a stream that was cut, and says so.
        if (!line.has("abandoned_blocks")) {
          Streamed.endReply(out);
        }
      }
      default -> {}
    }
  }

  private static void assistant(JsonNode line, @Nullable String parent, Transcript out) {
    JsonNode message = line.path("message");
    JsonNode content = message.path("content");
    if (parent == null) {
      String words = LineFields.joined(content, "text");
      if (!text(line, "error").isEmpty()) {
        out.warn(words);
      } else if (text(message, "model").equals("<synthetic>")) {
        out.notice(words);
      } else {
        noteMessage(text(message, "id"), out);
        Streamed.REASONING.whole(out, LineFields.joined(content, "thinking"));
        Streamed.WORDS.whole(out, words);
      }
    }
    for (JsonNode block : LineFields.blocks(content)) {
      if (text(block, "type").equals("tool_use")) {
        JsonNode input = LineFields.withPath(block.path("input"));
        out.toolStart(text(block, "id"), text(block, "name"), input, parent);
      }
    }
  }

  /** Without deltas there is no message_start, and only the id shows that a new message began. */
  private static void noteMessage(String id, Transcript out) {
    String tag = Notes.tag(id);
    if (!tag.equals(out.recall(MESSAGE)) && !Streamed.WORDS.isUnderWay(out)) {
      out.endMessage();
    }
    out.remember(MESSAGE, tag);
  }

  private static void toolResults(JsonNode content, @Nullable String parent, Transcript out) {
    for (JsonNode block : LineFields.blocks(content)) {
      if (text(block, "type").equals("tool_result")) {
        String output = LineFields.output(block.path("content"));
        out.toolEnd(text(block, "tool_use_id"), output, block.path("is_error").asBoolean(), parent);
      }
    }
  }

  private static void system(JsonNode line, Transcript out) {
    switch (text(line, "subtype")) {
      case "init" -> {
        // It comes again when a background task wakes the agent after a result.
        out.conversation(text(line, "session_id"));
        out.reopen();
      }
      case "api_retry" -> {
        Streamed.beginReply(out);
        String cause = text(line, "error_status") + " " + LineFields.message(line.path("error"));
        out.notice(
            "Retrying the model request (attempt " + text(line, "attempt") + "): " + cause.strip());
      }
      case "compact_boundary" -> out.notice("The conversation was compacted.");
      default -> BackgroundTasks.read(line, out);
    }
  }

  private static void result(JsonNode line, Transcript out) {
    usage(line, out);
    // A refused request has the subtype "success".
    if (line.path("is_error").asBoolean() || text(line, "subtype").startsWith("error")) {
      out.fail(errorOf(line, out));
      return;
    }
    out.conversation(text(line, "session_id"));
    if (Streamed.WORDS.isHeld(out)) {
      Streamed.WORDS.whole(out, text(line, "result"));
    }
    Streamed.forget(out);
    out.succeed();
  }

  private static String errorOf(JsonNode result, Transcript out) {
    String error = LineFields.message(result.path("result"));
    if (error.isBlank()) {
      error = LineFields.message(result.path("errors"));
    }
    if (error.isBlank()) {
      String warned = out.error();
      return warned != null ? warned : "Claude Code reported an error: " + text(result, "subtype");
    }
    return error.startsWith("Not logged in")
        ? error + " (set ANTHROPIC_API_KEY or CLAUDE_CODE_CREDENTIALS)"
        : error;
  }

  /**
   * A run may print several results. The usage by model counts sub-agents too, but not every
   * version prints it; the total cost runs on from earlier turns.
   */
  private static void usage(JsonNode result, Transcript out) {
    JsonNode main = result.path("usage");
    JsonNode byModel = result.path("model_usage_since_last_result");
    Double total = LineFields.price(result, "total_cost_usd");
    if (!main.isObject() && total == null) {
      return;
    }
    Usage before = out.usage();
    Double cost = total == null ? null : out.shareOf(new Usage(0, 0, null, total)).costUsd();
    if (byModel.isObject()) {
      cost = orZero(before.costUsd()) + sum(byModel, "costUSD");
    }
    out.addUsage(
        new Usage(
            Math.max(count(main, "input_tokens"), (long) sum(byModel, "inputTokens")),
            Math.max(count(main, "output_tokens"), (long) sum(byModel, "outputTokens")),
            Math.max(
                count(main, "cache_read_input_tokens"),
                (long) sum(byModel, "cacheReadInputTokens")),
            cost == null ? null : Math.max(0, cost - orZero(before.costUsd()))));
  }

  private static double sum(JsonNode byModel, String name) {
    double sum = 0;
    for (JsonNode model : byModel) {
      sum += model.path(name).asDouble();
    }
    return sum;
  }

  private static double orZero(@Nullable Double cost) {
    return cost == null ? 0 : cost;
  }
}
