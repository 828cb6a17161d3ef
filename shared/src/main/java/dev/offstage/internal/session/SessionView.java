package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.agent.command.CommandAgent;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobView;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import dev.offstage.internal.util.Json;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A session as rebuilt, and checked, from the files that one request brought back. */
final class SessionView {
  static final String STATE_FILE = "state.json";

  private final JobView job;
  private final JsonNode session;
  private final Agent agent;
  private final @Nullable Claim claim;

  SessionView(String sessionId, JobView job) {
    requireSession(sessionId, job);
    this.job = job;
    this.session = Corruption.requireJson(Settings.FILE, job.file(Settings.FILE));
    this.agent =
        Agents.find(session.path("provider").asText())
            .orElseThrow(() -> Corruption.in(Settings.FILE));
    long turns = Corruption.requireJson(STATE_FILE, job.file(STATE_FILE)).path("turns").asLong(-1);
    if (turns < 0) {
      throw Corruption.in(STATE_FILE);
    }
    this.claim = job.claim();
    // Were lost claims overlooked, a turn could run twice. A first turn may begin while we look.
    if (turns > job.claimCount() || (claim == null && job.claimCount() > 1)) {
      throw Corruption.in("turn record");
    }
  }

  static void requireSession(String sessionId, JobView job) {
    if (!job.sessionExists()) {
      throw new OffstageException(
          ErrorCode.SESSION_NOT_FOUND,
          "Session "
              + sessionId
              + " is not in its sandbox: it was deleted, or its creation did not"
              + " finish. Create it again.");
    }
  }

  /** The text of {@code state.json} once the session has had this many turns. */
  static String stateJson(long turns, @Nullable String turnId) {
    ObjectNode json = Json.object().put("version", Corruption.FORMAT_VERSION).put("turns", turns);
    return Json.text(Json.putIfPresent(json, "turnId", turnId)) + "\n";
  }

  JobView job() {
    return job;
  }

  Agent agent() {
    return agent;
  }

  /** A field of {@code session.json}, such as {@code cwd}. */
  String setting(String name) {
    return session.path(name).asText();
  }

  /** Only for a query that asked for the context. */
  Settings settings() {
    JsonNode context =
        Corruption.requireJson(Settings.CONTEXT_FILE, job.file(Settings.CONTEXT_FILE));
    return Settings.fromJson(agent, session, context);
  }

  /**
   * The claim of {@code turnId}, or for null of whichever turn was read; empty if there is none.
   */
  Optional<Claim> turn(@Nullable String turnId) {
    if (turnId != null && (claim == null || !claim.turnId().equals(turnId))) {
      throw new OffstageException(
          ErrorCode.TURN_NOT_FOUND,
          "The session has no turn " + turnId + ". Leave turnId out to get the latest.");
    }
    if (claim != null && !job.foundJob()) {
      throw Corruption.in("turn record");
    }
    return Optional.ofNullable(claim);
  }

  /** For a query of the latest turn. */
  void requireNoTurnRunning() {
    if (turn(null).isPresent() && job.exit() == null) {
      throw new OffstageException(
          ErrorCode.TURN_RUNNING,
          "Turn "
              + turn(null).orElseThrow().turnId()
              + " is still running. Poll until it ends, or cancel it.");
    }
  }

  /** Every secret value of the session up to the turn that was read. Needs the context. */
  Mask mask() {
    Mask earlier = claim == null ? Mask.NONE : TurnRecord.of(claim).mask();
    return earlier.with(settings().options().env(), Set.of());
  }

  TurnContext contextOf(Claim turn) {
    TurnRecord record = TurnRecord.of(turn);
    return new TurnContext(
        record.isCommand() ? new CommandAgent() : agent,
        record.isCommand() ? Conversation.NONE : record.before(),
        record.timeoutSeconds(),
        record.idleSeconds(),
        record.mask());
  }

  static Cursor beginningOf(Claim turn) {
    return Cursor.beginningOf(turn.turnId(), turn.launchId());
  }

  /** Gives the reader the log's bytes, and the exit if they reach it. True if more bytes wait. */
  boolean feed(EventReader reader) {
    if (reader.isDone()) {
      return false;
    }
    JobView.Window window = job.window();
    if (window.offset() != reader.nextOffset()) {
      throw Corruption.in("cursor");
    }
    reader.feed(window.bytes());
    JobExit exit = job.exit();
    if (exit != null && !window.more()) {
      reader.finish(exit);
    }
    return window.more();
  }
}
