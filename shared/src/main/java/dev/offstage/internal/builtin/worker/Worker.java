package dev.offstage.internal.builtin.worker;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.StopReason;
import dev.offstage.internal.builtin.model.Model;
import dev.offstage.internal.builtin.model.TurnFailure;
import dev.offstage.internal.policy.Approvals;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.session.StoredSession;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Debug;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * Carries a turn of the built-in agent on from its last saved step. It may be killed at any moment,
 * and any number may be started for one turn.
 */
public final class Worker {
  /** Why a worker stopped. */
  public enum Outcome {
    ENDED,
    /** The turn waits for an approval, whose answer starts another worker. */
    WAITING,
    /** Another worker has the turn, and is alive. */
    DUPLICATE,
    /** Its deadline is near, and the caller must start another worker. */
    OUT_OF_TIME
  }

  private final Sandbox sandbox;
  private final String sessionId;
  private final String turnId;
  private final Function<String, Optional<String>> modelSettings;
  private final Heartbeat heartbeat;
  private final Journal journal;

  /**
   * @param modelSettings gives the deployment's value for each of {@link Model#SETTINGS}
   */
  public Worker(
      Sandbox sandbox,
      String sessionId,
      String turnId,
      Function<String, Optional<String>> modelSettings) {
    this(sandbox, sessionId, turnId, modelSettings, Heartbeat.USUAL);
  }

  Worker(
      Sandbox sandbox,
      String sessionId,
      String turnId,
      Function<String, Optional<String>> modelSettings,
      Heartbeat heartbeat) {
    this.sandbox = sandbox;
    this.sessionId = sessionId;
    this.turnId = turnId;
    this.modelSettings = modelSettings;
    this.heartbeat = heartbeat;
    this.journal = new Journal(sandbox, sessionId, turnId, heartbeat);
  }

  /** Throws if it could not go on for now. Then another worker should be started. */
  public Outcome run(Deadline deadline) {
    Outcome outcome;
    try {
      outcome = attend(new WorkerDeadline(deadline));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OffstageException(ErrorCode.UPSTREAM_UNAVAILABLE, "The worker was interrupted.", e);
    } catch (OffstageException e) {
      if (e.code() != ErrorCode.SANDBOX_GONE && e.code() != ErrorCode.SESSION_NOT_FOUND) {
        throw e;
      }
      outcome = Outcome.ENDED;
    }
    Debug.log("worker", "sessionId", sessionId, "turnId", turnId, "outcome", outcome);
    return outcome;
  }

  /**
   * A worker that finds the turn taken stands by, since it may have been sent to replace one that
   * has only just died. It leaves once the other has outlived a lease.
   */
  private Outcome attend(WorkerDeadline workerDeadline) throws InterruptedException {
    Duration standBy = heartbeat.lease().plus(heartbeat.beat()).plusSeconds(1);
    Deadline leave = Deadline.after(standBy);
    while (true) {
      boolean lastLook = leave.passed();
      try {
        workerDeadline.requireTime();
        Journal.Saved saved = journal.take();
        if (saved != null && work(saved, workerDeadline)) {
          return Outcome.ENDED;
        }
        leave = Deadline.after(standBy);
      } catch (Stop stop) {
        Outcome outcome =
            switch (stop.why) {
              case ENDED -> Outcome.ENDED;
              case WAITING -> Outcome.WAITING;
              case OUT_OF_TIME -> Outcome.OUT_OF_TIME;
              case SUPERSEDED -> Outcome.DUPLICATE;
            };
        if (outcome != Outcome.DUPLICATE || lastLook) {
          return outcome;
        }
        Thread.sleep(heartbeat.beat().toMillis() / 2);
      }
    }
  }

  /** True if it closed the turn. If not, the journal says what is next. */
  private boolean work(Journal.Saved saved, WorkerDeadline workerDeadline)
      throws InterruptedException {
    try {
      Optional<TurnFailure> error = runLoop(saved, workerDeadline);
      journal.add(error.map(LogLines::error).orElseGet(() -> LogLines.of("done")));
      journal.close(error.isPresent() ? 1 : 0);
      return true;
    } catch (Stop stop) {
      if (stop.why == Stop.Why.OUT_OF_TIME) {
        journal.leave();
      }
      // An answer may have come while it was asking, and found the journal still taken.
      if (stop.why == Stop.Why.WAITING || stop.why == Stop.Why.SUPERSEDED) {
        return false;
      }
      throw stop;
    }
  }

  /** What no other worker could do better ends the turn with an error. */
  private Optional<TurnFailure> runLoop(Journal.Saved saved, WorkerDeadline workerDeadline)
      throws InterruptedException {
    if (saved.turn().stream().mapToLong(line -> Text.utf8Length(line) + 1L).sum()
        >= Journal.MAX_TURN_BYTES) {
      return Optional.of(
          new TurnFailure(
              StopReason.ERROR,
              "The turn's log is too long to carry on from. Start another turn."));
    }
    try {
      Settings settings = new StoredSession(sessionId, sandbox, Deadline.none()).settings();
      Model model = Model.named(settings.options().model(), modelSettings);
      if (model.keyFailure().isPresent()) {
        return model.keyFailure();
      }
      TurnState state = TurnState.of(saved.turn(), journal::images);
      OpenTurn turn = new OpenTurn(journal, state, workerDeadline, saved.ends());
      Approvals approvals = new Approvals(sandbox, sessionId, Deadline.none());
      ToolRunner toolRunner = new ToolRunner(turn, sandbox, approvals, settings, saved);
      return new Loop(turn, model, toolRunner, Memory.of(saved.earlier()), settings.options())
          .run();
    } catch (OffstageException e) {
      if (e.code().retryable()) {
        throw e;
      }
      return Optional.of(new TurnFailure(StopReason.ERROR, e.detail()));
    }
  }
}
