package dev.offstage.cli.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A turn's news in a fixed number of bytes. The outcome has the first claim on them, and the latest
 * events get the rest. Whatever is cut or left out is marked.
 */
final class EventDigest {
  /** Of no use to a caller, or told again by a later event or by the status. */
  private static final Set<String> UNTOLD = Set.of("session", "reasoning", "tool_delta", "usage");

  private static final int DETAIL_BYTES = 400;

  /** For the names and counts around the events. */
  private static final int FRAME_BYTES = 60;

  private final int maxBytes;
  private final Deque<ObjectNode> events = new ArrayDeque<>();
  private final StringBuilder words = new StringBuilder();
  private final Set<String> unanswered = new HashSet<>();
  private int bytes;
  private int skipped;

  EventDigest(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  void add(JsonNode event) {
    String type = event.path("type").asText();
    if (type.equals("token")) {
      // Enough to fill its share, and to show that there was more.
      if (words.length() <= maxBytes) {
        words.append(event.path("text").asText());
      }
    } else if (!UNTOLD.contains(type)) {
      endMessage();
      keep(shortened(event, DETAIL_BYTES));
    }
    if (type.equals("approval_request")) {
      unanswered.add(event.path("id").asText());
    } else if (type.equals("approval_result")) {
      unanswered.remove(event.path("id").asText());
    }
  }

  /** Whether these events hold a request with no answer. */
  boolean needsApproval() {
    return !unanswered.isEmpty();
  }

  /** Adds the outcome, or the calls that wait, and then the events, to a poll's other fields. */
  ObjectNode reply(ObjectNode reply, JsonNode status) {
    endMessage();
    if (reply.path("running").asBoolean()) {
      addWaiting(reply, status.path("waitingFor"));
    } else {
      addOutcome(reply, status);
    }
    dropOldest(maxBytes - sizeOf(reply) - FRAME_BYTES);
    if (skipped > 0) {
      reply.put("skippedEvents", skipped);
    }
    reply.putArray("events").addAll(events);
    return reply;
  }

  private void addOutcome(ObjectNode reply, JsonNode status) {
    for (String name : List.of("stopReason", "exitCode", "usage", "error", "outputError")) {
      copy(status, name, reply, maxBytes / 16);
    }
    // An answer that fits a schema is also the last message, so one of the two is enough.
    copy(status, status.has("output") ? "output" : "text", reply, maxBytes / 2);
  }

  private void addWaiting(ObjectNode reply, JsonNode calls) {
    ArrayNode waiting = Json.array();
    for (JsonNode call : calls) {
      ObjectNode shown = shortened(call, maxBytes / 4);
      if (sizeOf(waiting) + sizeOf(shown) > maxBytes / 2) {
        reply.put("truncated", true);
        break;
      }
      waiting.add(shown);
    }
    if (!waiting.isEmpty()) {
      reply.set("waitingFor", waiting);
    }
  }

  private void endMessage() {
    if (!words.isEmpty()) {
      keep(
          shortened(
              Json.object().put("type", "token").put("text", words.toString()), maxBytes / 4));
      words.setLength(0);
    }
  }

  private void keep(ObjectNode event) {
    events.add(event);
    bytes += sizeOf(event) + 1;
    dropOldest(maxBytes);
  }

  private void dropOldest(int room) {
    while (bytes > room && !events.isEmpty()) {
      bytes -= sizeOf(events.remove()) + 1;
      skipped++;
    }
  }

  private static ObjectNode shortened(JsonNode object, int fieldBytes) {
    ObjectNode shorter = Json.object();
    object.forEachEntry((name, value) -> copy(object, name, shorter, fieldBytes));
    return shorter;
  }

  /** A value that is too long becomes the beginning of its text, or of its JSON. */
  private static void copy(JsonNode from, String name, ObjectNode to, int limit) {
    JsonNode value = from.get(name);
    if (value != null && sizeOf(value) <= limit) {
      to.set(name, value);
    } else if (value != null) {
      to.put(name, Text.cut(value.isTextual() ? value.asText() : Json.text(value), limit));
      to.put("truncated", true);
    }
  }

  private static int sizeOf(JsonNode value) {
    return Json.bytes(value).length;
  }
}
