package dev.offstage.session;

import dev.offstage.sandbox.Sandbox;
import dev.offstage.tool.Diff;
import dev.offstage.tool.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * A handle on one conversation, which runs one turn at a time. It holds no state, so any number of
 * threads and processes may use the same session at once.
 *
 * <p>Failures are {@link dev.offstage.error.OffstageException}s. Methods will be added, so do not
 * implement this interface.
 */
public interface Session {
  String id();

  Sandbox sandbox();

  /** Launches a turn in the background, and returns without waiting for it. */
  Turn start(String prompt, TurnOptions options);

  default Turn start(String prompt) {
    return start(prompt, TurnOptions.builder().build());
  }

  EventPage getEvents(PollOptions options);

  /** Takes the events that no such call has had yet. */
  default EventPage getEvents() {
    return getEvents(PollOptions.builder().build());
  }

  /** Reads the events after {@code cursor}, and consumes nothing. */
  default EventPage getEvents(String cursor) {
    return getEvents(PollOptions.builder().cursor(cursor).build());
  }

  /** The status of a turn, or of the latest if {@code turnId} is null. It moves no cursor. */
  TurnStatus status(@Nullable String turnId);

  default TurnStatus status() {
    return status(null);
  }

  /** Ends all of a turn's processes: SIGTERM, up to 5 seconds of grace, then SIGKILL. */
  Cancellation cancel(@Nullable String turnId);

  /** Cancels the latest turn. */
  default Cancellation cancel() {
    return cancel(null);
  }

  /**
   * Answers an {@code approval_request}. Giving the same answer again is harmless; another one is a
   * {@code conflict}.
   *
   * @param reason for the model, which is told why a call was denied
   */
  void approve(String approvalId, boolean allow, @Nullable String reason);

  /** The tools, set to this session's folder, variables and permissions. */
  Workspace workspace();

  /** A patch of all that has changed in {@code cwd} since the session began, up to 4 MiB. */
  Diff diff();

  /** Ends the session's processes and removes its state. The sandbox and {@code cwd} stay. */
  void delete();
}
