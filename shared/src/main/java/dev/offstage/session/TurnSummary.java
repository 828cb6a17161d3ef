package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One entry in the list of a session's turns. Immutable; accessors will be added. */
public final class TurnSummary {
  private final ReplyFields fields;

  private TurnSummary(JsonNode json) {
    fields = new ReplyFields(json);
  }

  /**
   * Reads an entry of the turns route.
   *
   * @throws OffstageException {@code invalid_request} if it is no object
   */
  public static TurnSummary fromJson(JsonNode json) {
    return new TurnSummary(json);
  }

  public String turnId() {
    return fields.path("turnId").asText();
  }

  /**
   * Its first 1,000 characters. Null for a command turn, and for one that was stored without it.
   */
  public @Nullable String prompt() {
    return fields.text("prompt");
  }

  /** The first 1,000 characters of a command turn's command. */
  public @Nullable String command() {
    return fields.text("command");
  }

  public RunPhase runPhase() {
    return fields.runPhase();
  }

  /** Null until the turn is over. */
  public @Nullable StopReason stopReason() {
    return fields.stopReason();
  }

  /** Null for a turn that was stored without its times. */
  public @Nullable Instant startedAt() {
    return fields.time("startedAt");
  }

  /** Null until the turn is over, and for one that was stored without its times. */
  public @Nullable Instant endedAt() {
    return fields.time("endedAt");
  }

  /** What this turn alone has used, if the agent has said. */
  public Event.@Nullable Usage usage() {
    return fields.usage();
  }

  /** All of it, as the route gives it. */
  public ObjectNode toJson() {
    return fields.toJson();
  }

  @Override
  public String toString() {
    return Json.text(toJson());
  }
}
