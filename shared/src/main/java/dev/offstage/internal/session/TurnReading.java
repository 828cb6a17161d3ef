package dev.offstage.internal.session;

import static dev.offstage.internal.util.Json.putIfPresent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.schema.OutputSchema;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.Outcome;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a turn's log adds up to, in the words of the routes.
 *
 * @param turn null, like {@code reader}, if the session has had no turn
 */
record TurnReading(SessionView view, @Nullable Claim turn, @Nullable EventReader reader) {
  private static final int MAX_ANSWER_BYTES = 60 * Checks.KIB;
  private static final int MAX_WAITING_BYTES = 100 * Checks.KIB;

  @Nullable String turnId() {
    return turn == null ? null : turn.turnId();
  }

  RunPhase phase() {
    return reader == null ? RunPhase.IDLE : reader.cursor().phase();
  }

  /** An entry of the list of turns. */
  ObjectNode toEntry() {
    TurnAbout about = new TurnAbout(view.job());
    ObjectNode json = putIfPresent(Json.object(), "turnId", turnId());
    putIfPresent(json, "prompt", about.text("prompt"));
    putIfPresent(json, "command", about.text("command"));
    return withProgress(json, about);
  }

  /** That entry, with what a list of sessions adds: the folder, and whether a person is needed. */
  ObjectNode toGlance() {
    boolean waits = reader != null && view.job().exit() == null && !reader.waitingFor().isEmpty();
    return toEntry().put("cwd", view.setting("cwd")).put("needsApproval", waits);
  }

  ObjectNode toStatus(String sessionId) {
    TurnAbout about = new TurnAbout(view.job());
    ObjectNode json =
        Json.object().put("sessionId", sessionId).put("provider", view.agent().name());
    withProgress(putIfPresent(json, "turnId", turnId()), about).put("cwd", view.setting("cwd"));
    json.put(
        "permissions",
        Objects.requireNonNullElse(about.text("permissions"), view.setting("permissions")));
    if (turn == null || reader == null) {
      return json;
    }
    Outcome outcome = reader.outcome();
    JobExit exit = view.job().exit();
    if (outcome != null && exit != null && exit.reason() == JobExit.Reason.EXIT) {
      json.put("exitCode", exit.code());
    }
    putIfPresent(json, "error", outcome == null ? null : outcome.error());
    String schema = view.job().file(TurnAbout.SCHEMA_FILE);
    if (schema != null && phase() == RunPhase.COMPLETED) {
      addOutput(json, schema, reader);
    }
    if (exit == null && !reader.waitingFor().isEmpty()) {
      addWaiting(json.putArray("waitingFor"), reader.waitingFor());
    }
    String text = TurnRecord.of(turn).isCommand() ? commandOutput(turn) : reader.lastMessage();
    return putIfPresent(json, "text", text.isEmpty() ? null : text);
  }

  private String commandOutput(Claim command) {
    Mask mask = TurnRecord.of(command).mask();
    String output = view.job().commandOutput();
    return phase().isActive() ? mask.applyToUnfinished(output) : mask.apply(output);
  }

  private static void addOutput(ObjectNode json, String storedSchema, EventReader reader) {
    JsonNode schema;
    try {
      schema = Json.parse(storedSchema);
    } catch (IOException e) {
      throw Corruption.in(TurnAbout.SCHEMA_FILE);
    }
    JsonNode own = reader.answer();
    String words = reader.lastMessage();
    // What is left of a message that was cut could hold a part of the value that also fits.
    if ((own == null ? Text.jsonLength(words) : Json.bytes(own).length) > MAX_ANSWER_BYTES) {
      json.put(
          "outputError",
          "The answer is longer than 60 KiB. Give a shorter one, and put the rest in a file.");
      return;
    }
    OutputSchema.Reading reading =
        own == null ? OutputSchema.read(schema, words) : OutputSchema.validate(schema, own);
    if (reading.value() != null) {
      json.set("output", reading.value());
    }
    putIfPresent(json, "outputError", reading.error());
  }

  /** Every call is named. Inputs are left out once they would no longer fit in a direct reply. */
  private static void addWaiting(ArrayNode list, List<Event.ApprovalRequest> calls) {
    long bytes = 0;
    for (Event.ApprovalRequest call : calls) {
      ObjectNode entry = call.toJson().without("type");
      bytes += Json.bytes(entry).length;
      list.add(
          bytes <= MAX_WAITING_BYTES
              ? entry
              : entry.put("truncated", true).set("input", Json.object()));
    }
  }

  private ObjectNode withProgress(ObjectNode json, TurnAbout about) {
    json.put("runPhase", phase().wireName());
    Outcome outcome = reader == null ? null : reader.outcome();
    if (outcome != null) {
      json.put("stopReason", outcome.stopReason().wireName());
    }
    about.addTimes(json, outcome != null);
    Event.Usage usage = reader == null ? null : reader.usage();
    return usage == null ? json : json.set("usage", usage.toJson().without("type"));
  }
}
