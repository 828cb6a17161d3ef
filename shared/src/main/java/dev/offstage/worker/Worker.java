package dev.offstage.worker;

import dev.offstage.approval.Approvals;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.Deadline;
import dev.offstage.internal.Debug;
import dev.offstage.internal.Text;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.internal.Settings;
import dev.offstage.session.internal.StoredSession;
import dev.offstage.worker.model.Model;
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
  private final Pace pace;
  private final Journal journal;

  /**
   * @param modelSettings gives the deployment's value for each of {@link Model#SETTINGS}
   */
  public Worker(
      Sandbox sandbox,
      String sessionId,
      String turnId,
      Function<String, Optional<String>> modelSettings) {
    this(sandbox, sessionId, turnId, modelSettings, Pace.USUAL);
  }

  Worker(
      Sandbox sandbox,
      String sessionId,
      String turnId,
      Function<String, Optional<String>> modelSettings,
      Pace pace) {
    this.sandbox = sandbox;
    this.sessionId = sessionId;
    this.turnId = turnId;
    this.modelSettings = modelSettings;
    this.pace = pace;
    this.journal = new Journal(sandbox, sessionId, turnId, pace);
  }

  /** Throws if it could not go on for now. Then another worker should be started. */
  public Outcome run(Deadline deadline) {
    Outcome outcome;
    try {
      outcome = attend(new Shift(deadline));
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
  private Outcome attend(Shift shift) throws InterruptedException {
    Duration standBy = pace.lease().plus(pace.beat()).plusSeconds(1);
    Deadline leave = Deadline.after(standBy);
    while (true) {
      boolean lastLook = leave.passed();
      try {
        shift.requireTime();
        Journal.Saved saved = journal.take();
        if (saved != null && work(saved, shift)) {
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
        Thread.sleep(pace.beat().toMillis() / 2);
      }
    }
  }

  /** True if it closed the turn. If not, the journal says what is next. */
  private boolean work(Journal.Saved saved, Shift shift) throws InterruptedException {
    try {
      Optional<String> error = runLoop(saved, shift);
      journal.add(error.map(text -> Lines.of("error", text)).orElseGet(() -> Lines.of("done")));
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
  private Optional<String> runLoop(Journal.Saved saved, Shift shift) throws InterruptedException {
    if (saved.turn().stream().mapToLong(line -> Text.utf8Length(line) + 1L).sum()
        >= Journal.MAX_TURN_BYTES) {
      return Optional.of("The turn's log is too long to carry on from. Start another turn.");
    }
    try {
      Settings settings = new StoredSession(sessionId, sandbox, Deadline.none()).settings();
      Model model = Model.named(settings.options().model(), modelSettings);
      OpenTurn turn = new OpenTurn(journal, TurnState.of(saved.turn()), shift);
      Approvals approvals = new Approvals(sandbox, sessionId, Deadline.none());
      Toolbox toolbox = new Toolbox(turn, sandbox, approvals, settings, saved);
      return new Loop(turn, model, toolbox, Memory.of(saved.earlier()), settings.options()).run();
    } catch (OffstageException e) {
      if (e.code().retryable()) {
        throw e;
      }
      return Optional.of(e.detail());
    }
  }
}
