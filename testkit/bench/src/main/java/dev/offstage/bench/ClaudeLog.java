package dev.offstage.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Random;
import java.util.UUID;

/**
 * Makes a long turn's log, with the fields that Claude Code prints in the recordings. Each step
 * streams a paragraph in small deltas and then reads or writes a file of up to 300 lines. A given
 * size always gives the same bytes.
 */
final class ClaudeLog {
  private static final String SESSION = "6de64987-dfa2-448a-afe5-4471ae01add1";
  private static final List<String> WORDS =
      List.of(
          "the test fails because a cursor is read before its turn has ended — so I will check `that`"
              .split(" ", -1));

  private final Random random = new Random(1);
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private int step;

  private ClaudeLog() {}

  /** Whole steps, of at least this many bytes. */
  static byte[] unfinished(long bytes) {
    return new ClaudeLog().steps(bytes).log.toByteArray();
  }

  /** The same, and then the line that closes a turn. */
  static byte[] finished(long bytes) {
    ClaudeLog turn = new ClaudeLog().steps(bytes);
    ObjectNode result = typed("result").put("subtype", "success").put("is_error", false);
    turn.print(result.put("total_cost_usd", 0.25).set("usage", usage()));
    return turn.log.toByteArray();
  }

  /** One line that streams {@code text}. */
  static byte[] textDelta(String text) {
    ClaudeLog line = new ClaudeLog();
    line.delta(0, typed("text_delta").put("text", text));
    return line.log.toByteArray();
  }

  private ClaudeLog steps(long bytes) {
    print(typed("system").put("subtype", "init").put("cwd", "/workspace/demo"));
    for (; log.size() < bytes; step++) {
      print(typed("system").put("subtype", "status").put("status", "requesting"));
      stream(typed("message_start").set("message", message()));
      speak();
      useTool();
    }
    return this;
  }

  private void speak() {
    stream(blockStart(0, typed("text").put("text", "")));
    StringBuilder whole = new StringBuilder();
    for (int deltas = 10 + random.nextInt(60); deltas > 0; deltas--) {
      String words = words(1 + random.nextInt(5));
      whole.append(words);
      delta(0, typed("text_delta").put("text", words));
    }
    assistant(0, typed("text").put("text", whole.toString()));
  }

  private void useTool() {
    boolean writes = step % 4 == 3;
    String id = "toolu_" + Long.toHexString(random.nextLong());
    String path = "/workspace/demo/src/Step" + step + ".java";
    String code = code(1 + random.nextInt(300));
    ObjectNode input = Json.object().put("file_path", path);
    String json = Json.text(writes ? input.put("content", code) : input);
    ObjectNode call = typed("tool_use").put("id", id).put("name", writes ? "Write" : "Read");
    stream(blockStart(1, call.set("input", Json.object())));
    for (int at = 0; at < json.length(); at += 100) {
      String piece = json.substring(at, Math.min(json.length(), at + 100));
      delta(1, typed("input_json_delta").put("partial_json", piece));
    }
    assistant(1, call.set("input", input));
    ObjectNode stop = typed("message_delta");
    stop.putObject("delta").put("stop_reason", "tool_use").putNull("stop_sequence");
    stream(stop.set("usage", usage()));
    stream(typed("message_stop"));

    ObjectNode line = typed("user");
    ObjectNode result = typed("tool_result").put("tool_use_id", id);
    result.put("content", writes ? "File created successfully at: " + path : code);
    line.putObject("message").put("role", "user").putArray("content").add(result);
    line.putNull("parent_tool_use_id").put("timestamp", "2026-01-01T00:00:00.000Z");
    print(line.set("tool_use_result", typed("text").put("filePath", path).put("content", code)));
  }

  private String words(int count) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      text.append(WORDS.get(random.nextInt(WORDS.size()))).append(' ');
    }
    return text.toString();
  }

  private String code(int lines) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < lines; i++) {
      String argument = i % 5 == 0 ? '"' + words(3) + '"' : "cursor, offset + " + i;
      text.append("    int value").append(i).append(" = read(").append(argument).append(");\n");
    }
    return text.toString();
  }

  private void assistant(int index, ObjectNode block) {
    ObjectNode message = message();
    message.putArray("content").add(block);
    ObjectNode line = typed("assistant").set("message", message);
    print(line.putNull("parent_tool_use_id").put("timestamp", "2026-01-01T00:00:00.000Z"));
    stream(typed("content_block_stop").put("index", index));
  }

  private ObjectNode message() {
    ObjectNode message = Json.object().put("id", messageId()).put("type", "message");
    message.put("role", "assistant").put("model", "claude-sonnet-4-6").putArray("content");
    return message.putNull("stop_reason").putNull("stop_sequence").set("usage", usage());
  }

  private void delta(int index, ObjectNode delta) {
    stream(typed("content_block_delta").put("index", index).set("delta", delta));
  }

  private void stream(ObjectNode event) {
    ObjectNode line = typed("stream_event").set("event", event);
    print(line.putNull("parent_tool_use_id").put("api_message_id", messageId()));
  }

  private void print(ObjectNode line) {
    UUID uuid = new UUID(random.nextLong(), random.nextLong());
    log.writeBytes(Json.bytes(line.put("session_id", SESSION).put("uuid", uuid.toString())));
    log.write('\n');
  }

  private String messageId() {
    return "msg_1bdbe0751a6f" + (10_000_000 + step);
  }

  private static ObjectNode blockStart(int index, ObjectNode block) {
    return typed("content_block_start").put("index", index).set("content_block", block);
  }

  private static ObjectNode usage() {
    return Json.object().put("input_tokens", 100).put("output_tokens", 20);
  }

  private static ObjectNode typed(String type) {
    return Json.object().put("type", type);
  }
}
