package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where a turn stands, and why it ended. Immutable; accessors will be added. */
public final class TurnReport {
  private final ReplyFields fields;

  private TurnReport(JsonNode json) {
    fields = new ReplyFields(json);
  }

  /**
   * Reads the status route's reply.
   *
   * @throws OffstageException {@code invalid_request} if it is no object
   */
  public static TurnReport fromJson(JsonNode json) {
    return new TurnReport(json);
  }

  public String sessionId() {
    return fields.path("sessionId").asText();
  }

  /** The agent's name. */
  public String provider() {
    return fields.path("provider").asText();
  }

  /** Null if the session has had no turn. */
  public @Nullable String turnId() {
    return fields.text("turnId");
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

  /** The agent's or the command's, if it exited by itself. */
  public @Nullable Integer exitCode() {
    return fields.path("exitCode").isInt() ? fields.path("exitCode").asInt() : null;
  }

  /** The cause of any ending but {@code finished}, and what to do about it. */
  public @Nullable String error() {
    return fields.text("error");
  }

  /** The agent's last message, cut at 64 KiB; or the tail of a command's output. */
  public @Nullable String text() {
    return fields.text("text");
  }

  /** The folder in which turns run, as the session was given it. */
  public String cwd() {
    return fields.path("cwd").asText();
  }

  /** This turn's, or the session's if it has had none. */
  public Permissions permissions() {
    return Permissions.valueOf(fields.path("permissions").asText().toUpperCase(Locale.ROOT));
  }

  /** The calls that wait for an answer now. */
  public List<Event.ApprovalRequest> waitingFor() {
    return fields
        .path("waitingFor")
        .valueStream()
        .map(
            call ->
                new Event.ApprovalRequest(
                    call.path("id").asText(),
                    call.path("name").asText(),
                    call.path("input").deepCopy(),
                    call.path("truncated").asBoolean()))
        .toList();
  }

  /** The final answer, if the turn had an {@code outputSchema} and the answer fits it. */
  public @Nullable JsonNode output() {
    return fields.path("output").isMissingNode() ? null : fields.path("output").deepCopy();
  }

  /** Why the final answer does not fit the turn's {@code outputSchema}. */
  public @Nullable String outputError() {
    return fields.text("outputError");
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
