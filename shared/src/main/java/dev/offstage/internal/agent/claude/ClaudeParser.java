package dev.offstage.internal.agent.claude;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ApprovalLines;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.Notes;
import org.jspecify.annotations.Nullable;

/** What the lines of {@code claude --output-format stream-json} mean. */
final class ClaudeParser {
  private static final String MESSAGE = "m";
  private static final String SERVERS_REPORTED = "s";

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
      case "user" -> {
        toolResults(line.path("message").path("content"), parent, out);
        BackgroundTasks.readToolResult(line.path("tool_use_result"), out);
      }
      case "system" -> system(line, out);
      // Our hook wrote these without the wrapping in turns that an older release began.
      case "approval_request", "approval_result" -> ApprovalLines.read(line, out);
      case "rate_limit_event" -> {
        if (text(line.path("rate_limit_info"), "status").equals("rejected")) {
          out.retrying("The plan's usage limit has been reached.", true);
        }
      }
      case "result" -> {
        if (parent == null) {
          ResultParser.read(line, out);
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
        out.warn(ErrorWords.withStatus(words, count(line, "api_error_status")));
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
        BackgroundTasks.wokeUp(out);
        reportFailedServers(line.path("mcp_servers"), out);
      }
      case "api_retry" -> retry(line, out);
      case "informational" -> out.notice(text(line, "content"));
      case "status" -> {
        if (text(line, "status").equals("compacting")) {
          out.notice("Compacting the conversation.");
        }
      }
      case "compact_boundary" -> out.notice("The conversation was compacted.");
      default -> BackgroundTasks.read(line, out);
    }
  }

  private static void reportFailedServers(JsonNode servers, Transcript out) {
    if (servers.isEmpty() || out.recall(SERVERS_REPORTED) != null) {
      return;
    }
    out.remember(SERVERS_REPORTED, "");
    for (JsonNode server : servers) {
      String status = text(server, "status");
      if (status.equals("failed") || status.equals("needs-auth")) {
        String cause = status.equals("failed") ? "failed to start" : "needs a login";
        out.notice(
            "The MCP server "
                + text(server, "name")
                + " "
                + cause
                + ". The turn goes on without it.");
      }
    }
  }

  private static void retry(JsonNode line, Transcript out) {
    Streamed.beginReply(out);
    String cause =
        (text(line, "error_status") + " " + LineFields.message(line.path("error"))).strip();
    long seconds = count(line, "retry_delay_ms") / 1000;
    out.retrying(
        "Retrying the model request (attempt "
            + text(line, "attempt")
            + ")"
            + (seconds > 1 ? " in " + seconds + " seconds: " : ": ")
            + cause,
        ErrorWords.isQuota(cause));
  }
}
