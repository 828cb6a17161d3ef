package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.util.Json;

/**
 * What is stored with a turn's claim. Every poll carries it, so it holds only what decides events.
 *
 * @param idleSeconds 0 for no limit on silence
 * @param before the conversation that the turn resumes; a command turn only hands it on
 * @param mask the secret values of this turn and all before it, on a line of its own
 */
record TurnRecord(
    long timeoutSeconds, long idleSeconds, boolean isCommand, Conversation before, Mask mask) {
  static final String FILE = "turn.json";

  static TurnRecord of(Claim turn) {
    String[] lines = turn.details().split("\n", 2);
    JsonNode json = Corruption.requireJson("turn record", lines[0]);
    return new TurnRecord(
        json.path("timeoutSeconds").asLong(),
        json.path("idleSeconds").asLong(),
        json.path("command").asBoolean(),
        Conversation.fromJson(json.path("before")),
        Mask.fromStored(lines.length == 2 ? lines[1] : ""));
  }

  String toText() {
    ObjectNode json =
        Json.object()
            .put("version", Corruption.FORMAT_VERSION)
            .put("timeoutSeconds", timeoutSeconds);
    if (idleSeconds > 0) {
      json.put("idleSeconds", idleSeconds);
    }
    if (isCommand) {
      json.put("command", true);
    }
    return Json.text(json.set("before", before.toJson()))
        + (mask.isEmpty() ? "" : "\n" + mask.toStored());
  }
}
