package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.daytona.Attempt.Failed;
import dev.offstage.internal.backend.daytona.SandboxInfo.Phase;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Debug;
import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes one sandbox from state to state. Daytona's lifecycle calls return before they are done and
 * are refused in mid-change, so each step here looks first and looks again afterwards.
 */
final class Lifecycle {
  /** How long a change of state is awaited when the caller's deadline is further off. */
  private static final Duration WAIT_FOR = Duration.ofMinutes(10);

  /** Waiting ends this long before the deadline, to leave time for what was to be done. */
  private static final Duration WORK_TIME = Duration.ofMillis(1500);

  /** How far behind Daytona's idle clock may be. One that is no further is not worth a request. */
  private static final Duration IDLE_CLOCK_LAG = Duration.ofMinutes(1);

  /** Covers the idle clock's lag, and lets a late reader find the sandbox up. */
  private static final Duration AUTO_STOP_MARGIN = Duration.ofMinutes(5);

  /** How long a new snapshot may take to appear in Daytona's list. */
  private static final Duration LIST_LAG = Duration.ofSeconds(30);

  private static final int MAX_RAISES = 3;

  private final DaytonaApi api;
  private final String id;
  private final Deadline deadline;
  private volatile @Nullable SandboxInfo lastSeen;
  private volatile boolean slept;

  Lifecycle(DaytonaApi api, String id, Deadline deadline) {
    this.api = api;
    this.id = id;
    this.deadline = deadline;
  }

  /** The auto-stop interval, in whole minutes, that leaves a sandbox up for {@code awake}. */
  static long autoStopMinutes(Duration awake) {
    Duration wanted = awake.isNegative() ? Duration.ZERO : awake;
    return wanted.plus(AUTO_STOP_MARGIN).plusSeconds(59).toMinutes();
  }

  /** Asks for the sandbox's state. Throws {@code sandbox_gone} if it was deleted. */
  SandboxInfo look() {
    SandboxInfo info = api.get(id, deadline);
    if (info.phase() == Phase.ASLEEP || info.phase() == Phase.STOPPING_OR_WAKING) {
      slept = true;
    }
    lastSeen = info;
    return info;
  }

  Optional<SandboxInfo> lastSeen() {
    return Optional.ofNullable(lastSeen);
  }

  /** Whether the sandbox has been seen stopped, or on its way there or back. */
  boolean slept() {
    return slept;
  }

  /** Starts the sandbox if {@code info} says that it needs it, and waits until it is up. */
  SandboxInfo wake(SandboxInfo info) {
    Deadline waiting = deadline.less(WORK_TIME).within(WAIT_FOR);
    Backoff backoff = pauses(waiting);
    while (info.phase() != Phase.STARTED) {
      Debug.log("daytona.wake", "sandboxId", id, "state", info.state());
      Duration serverDelay = Duration.ZERO;
      if (info.phase() == Phase.ASLEEP) {
        // Even with no time to wait, ask: the caller's repeat then finds it up.
        Attempt<?> answer = api.start(id, waiting.allows(WORK_TIME) ? waiting : halfOf(deadline));
        info = look();
        if (info.phase() == Phase.STARTED) {
          break;
        }
        if (answer instanceof Failed<?> failure && info.phase() == Phase.ASLEEP) {
          if (failure.certain()) {
            throw failure.rejected("start sandbox " + id);
          }
          serverDelay = failure.retryAfter();
        }
      }
      info = lookAfterPause(info, backoff, serverDelay);
    }
    return info;
  }

  void stop() {
    Backoff backoff = pauses(deadline.within(WAIT_FOR));
    SandboxInfo info = look();
    while (info.phase() != Phase.ASLEEP) {
      if (info.deletedOnStop()) {
        throw new OffstageException(
            ErrorCode.UNSUPPORTED,
            "Daytona would delete sandbox " + id + " on stop. Turn off its auto-delete first.");
      }
      // Someone else's stop gives a 400 or a 409, so the state has the last word.
      if (info.phase() == Phase.STARTED
          && api.stop(id, deadline) instanceof Failed<?> failure
          && failure.status() != 409
          && look().phase() == Phase.STARTED) {
        throw failure.toException("stop sandbox " + id);
      }
      info = lookAfterPause(info, backoff, Duration.ZERO);
    }
  }

  void snapshot(String name) {
    SandboxInfo info = look();
    if (!info.state().equals("stopped")) {
      wake(info);
    }
    Backoff backoff = pauses(deadline.within(WAIT_FOR));
    while (api.snapshot(id, name, deadline) instanceof Failed<?> failure) {
      if (failure.status() != 429 || !DaytonaApi.pauseAfter(failure, backoff)) {
        throw failure.toException("take a snapshot of sandbox " + id);
      }
    }
    do {
      info = lookAfterPause(info, backoff, Duration.ZERO);
    } while (info.phase() == Phase.BUSY || info.phase() == Phase.FAILED);
    awaitSnapshot(name, backoff);
  }

  /** The sandbox goes back to its state whether or not the snapshot was made. */
  private void awaitSnapshot(String name, Backoff backoff) {
    Deadline listedBy = Deadline.after(LIST_LAG);
    while (true) {
      JsonNode snapshot = api.findSnapshot(name, deadline);
      String state = snapshot.path("state").asText("missing");
      if (state.equals("active")) {
        return;
      }
      boolean failed =
          state.matches("error|build_failed|removing")
              || (snapshot.isMissingNode() && listedBy.passed());
      if (failed || !backoff.pause()) {
        throw new OffstageException(
            failed ? ErrorCode.UPSTREAM_REJECTED : ErrorCode.UPSTREAM_UNAVAILABLE,
            "Daytona has not made the snapshot "
                + Text.quoted(name)
                + " ("
                + Transport.shown(snapshot.path("errorReason").asText("it is " + state))
                + "). See its dashboard.");
      }
    }
  }

  /** Never lowers a timer: another session's turn may be counting on it. */
  void keepAwakeFor(Duration duration) {
    long minutes = autoStopMinutes(duration);
    SandboxInfo info = look();
    for (IdleTimer timer : List.of(IdleTimer.STOP, IdleTimer.PAUSE)) {
      // There is no compare-and-set, so look again in case a rival has just written less.
      for (int raises = 0; raises < MAX_RAISES && info.firesBefore(timer, minutes); raises++) {
        require(api.setTimer(id, timer, minutes, deadline), "raise an idle timer of");
        info = look();
      }
    }
    if (info.escapesDeletion()) {
      long later = NewSandbox.ARCHIVE_AFTER.toMinutes();
      require(api.setTimer(id, IdleTimer.ARCHIVE, later, deadline), "put off the archiving of");
    }
    Instant turnEnds = Instant.now().plus(duration);
    if (info.expiresAt().filter(turnEnds::isAfter).isPresent()) {
      outlive(turnEnds, minutes);
    }
    // The interval counts from the last activity, and a short toolbox call may go unreported.
    if (!info.wasActiveWithin(IDLE_CLOCK_LAG)) {
      require(api.resetIdleClock(id, deadline), "reset the idle clock of");
    }
  }

  /** An organisation may have a longest lifetime, which Daytona then keeps to. */
  private void outlive(Instant turnEnds, long minutes) {
    Attempt<?> answer = api.setLifetime(id, minutes, deadline);
    if (answer instanceof Failed<?> failure && failure.passing()) {
      throw failure.unavailable("extend the life of sandbox " + id);
    }
    Optional<Instant> end = look().expiresAt().filter(turnEnds::isAfter);
    if (end.isPresent()) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "Daytona destroys sandbox "
              + id
              + " at "
              + end.get()
              + ", before this turn's time limit, and would not put that off"
              + (answer instanceof Failed<?> failure ? " (" + failure + ")" : "")
              + ". Give a shorter timeoutSeconds, or start a new session.");
    }
  }

  /** One that is being created or stopped refuses with a 409, which is waited out. */
  void delete() {
    Backoff backoff = pauses(deadline.less(WORK_TIME).within(WAIT_FOR));
    while (api.delete(id, deadline) instanceof Failed<?> failure) {
      if (failure.passing() || failure.certain()) {
        throw failure.toException("delete sandbox " + id);
      }
      Optional<SandboxInfo> info = api.find(id, deadline);
      if (info.isEmpty()) {
        return;
      } else if (!DaytonaApi.pauseAfter(failure, backoff)) {
        throw failure.status() == 409
            ? info.get().notReady()
            : failure.unavailable("delete sandbox " + id);
      }
    }
  }

  private SandboxInfo lookAfterPause(SandboxInfo info, Backoff backoff, Duration serverDelay) {
    if (info.phase() == Phase.FAILED) {
      throw info.failed();
    } else if (!backoff.pause(serverDelay)) {
      throw info.notReady();
    }
    return look();
  }

  private void require(Attempt<?> answer, String action) {
    if (answer instanceof Failed<?> failure) {
      if (failure.status() == 404) {
        look();
      }
      throw failure.toException(action + " sandbox " + id);
    }
  }

  private static Backoff pauses(Deadline until) {
    return new Backoff(Duration.ofMillis(100), Duration.ofSeconds(1), until);
  }

  static Deadline halfOf(Deadline deadline) {
    return deadline.within(deadline.remaining().dividedBy(2));
  }
}
