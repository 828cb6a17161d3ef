package dev.offstage.session;

import dev.offstage.error.OffstageException;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.tool.Diff;
import dev.offstage.tool.Workspace;
import java.util.List;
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

  /**
   * Launches a turn in the background, and returns without waiting for it.
   *
   * @throws OffstageException {@code turn_running} while another runs, {@code conflict} if the id
   *     was used with another prompt, or {@code unsupported} for an option that the agent cannot
   *     enforce
   */
  Turn start(String prompt, TurnOptions options);

  default Turn start(String prompt) {
    return start(prompt, TurnOptions.builder().build());
  }

  /**
   * Launches a command turn: {@code sh} runs the command in {@code cwd}, with the guarantees of any
   * turn. It is the caller's own, so no gate applies, and the agent's conversation is untouched.
   *
   * @throws OffstageException as {@link #start(String, TurnOptions)} does, and {@code
   *     invalid_request} for an option that only an agent has
   */
  Turn startCommand(String command, TurnOptions options);

  /**
   * Gives a turn's next events.
   *
   * @throws OffstageException {@code turn_not_found}, or {@code invalid_request} for a bad cursor
   */
  EventPage getEvents(PollOptions options);

  /** Takes the events that no such call has had yet. */
  default EventPage getEvents() {
    return getEvents(PollOptions.builder().build());
  }

  /** Reads the events after {@code cursor}, and consumes nothing. */
  default EventPage getEvents(String cursor) {
    return getEvents(PollOptions.builder().cursor(cursor).build());
  }

  /**
   * The status of a turn, or of the latest if {@code turnId} is null. It moves no cursor.
   *
   * @throws OffstageException {@code turn_not_found} if the session has no such turn
   */
  TurnStatus status(@Nullable String turnId);

  default TurnStatus status() {
    return status(null);
  }

  /**
   * All that is known of a turn, or of the latest if {@code turnId} is null: its status, why it
   * ended, when, and its {@code output}. It moves no cursor.
   *
   * @throws OffstageException {@code turn_not_found} if the session has no such turn
   */
  TurnReport report(@Nullable String turnId);

  /** The report of the latest turn. */
  default TurnReport report() {
    return report(null);
  }

  /** The session's turns, oldest first. */
  List<TurnSummary> turns();

  /**
   * Ends all of a turn's processes: SIGTERM, up to 5 seconds of grace, then SIGKILL.
   *
   * @throws OffstageException {@code turn_not_found} if the session has no such turn
   */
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
   * @throws OffstageException {@code not_found} for an unknown id, or {@code conflict}
   */
  void approve(String approvalId, boolean allow, @Nullable String reason);

  /** The tools, set to this session's folder, variables and permissions. */
  Workspace workspace();

  /**
   * A patch of all that has changed in {@code cwd} since the session began, up to 4 MiB.
   *
   * @throws OffstageException as {@link #changes} does
   */
  Diff diff();

  /**
   * The same patch less the paths that match a glob, with a list of each change that it lacks.
   *
   * @throws OffstageException {@code unsupported} if {@code cwd} was neither a git repository nor
   *     empty
   */
  Changes changes(List<String> exclude);

  /**
   * Makes a branch of the session's {@code repo} hold the cloned commit plus the diff. It never
   * forces, and may be repeated.
   *
   * @throws OffstageException {@code turn_running} during a turn; {@code conflict} for the default
   *     branch, one that someone else has moved, or a diff that holds a secret value
   */
  PushResult push(PushRequest request);

  /** Ends the session's processes and removes its state. The sandbox and {@code cwd} stay. */
  void delete();
}
