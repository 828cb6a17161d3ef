package dev.offstage.internal.agent.claude;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads streamed deltas, which are most of a log's lines, straight from their bytes. It takes only
 * the exact layout that Claude Code writes, and leaves any other to {@link ClaudeParser}.
 */
final class DeltaParser {
  private static final byte[] BLOCK_EVENT =
      bytes("{'type':'stream_event','event':{'type':'content_block_");
  private static final byte[] START_OR_STOP = bytes("st");
  private static final byte[] DELTA = bytes("delta','index':");
  private static final byte[] ARGUMENTS = bytes(",'delta':{'type':'input_json_delta',");
  private static final byte[] WORDS = bytes(",'delta':{'type':'text_delta','text':'");
  private static final byte[] THOUGHTS = bytes(",'delta':{'type':'thinking_delta','thinking':'");
  private static final byte[] END_OF_EVENT = bytes("'}}");
  private static final byte[] NO_PARENT = bytes("parent_tool_use_id':null");

  private final byte[] log;
  private final int end;
  private int at;

  private DeltaParser(byte[] log, int from, int to) {
    this.log = log;
    this.at = from;
    this.end = to;
  }

  /** False if it has left the line unread. */
  static boolean read(byte[] log, int from, int to, Transcript out) {
    return new DeltaParser(log, from, to).read(out);
  }

  private boolean read(Transcript out) {
    if (!skip(BLOCK_EVENT) || log[end - 1] != '}') {
      return false;
    }
    // Neither these nor a tool's arguments give an event: the whole block follows them.
    if (!skip(DELTA)) {
      return skip(START_OR_STOP);
    }
    while (log[at] >= '0' && log[at] <= '9') {
      at++;
    }
    if (skip(WORDS)) {
      return delta(Streamed.WORDS, out);
    }
    return skip(THOUGHTS) ? delta(Streamed.REASONING, out) : skip(ARGUMENTS);
  }

  private boolean delta(Streamed kind, Transcript out) {
    String text = string();
    if (text == null || !skip(END_OF_EVENT) || !isMainAgents()) {
      return false;
    }
    kind.delta(out, text);
    return true;
  }

  /** Reads a string whose opening quote is behind. Null if it is not sound. */
  private @Nullable String string() {
    int start = at;
    boolean escaped = false;
    for (; at < end && log[at] != '"'; at++) {
      if (log[at] == '\\') {
        escaped = true;
        at++;
      }
    }
    if (at >= end) {
      return null;
    }
    try {
      return escaped
          ? Json.parse(log, start - 1, at - start + 2).asText()
          : new String(log, start, at - start, UTF_8);
    } catch (IOException e) {
      return null;
    }
  }

  private boolean isMainAgents() {
    for (; at < end; at++) {
      if (log[at] == NO_PARENT[0] && skip(NO_PARENT)) {
        return true;
      }
    }
    return false;
  }

  /** Moves past these bytes if they come next, with more of the line after them. */
  private boolean skip(byte[] expected) {
    int after = at + expected.length;
    if (after >= end || !Arrays.equals(log, at, after, expected, 0, expected.length)) {
      return false;
    }
    at = after;
    return true;
  }

  private static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }
}
