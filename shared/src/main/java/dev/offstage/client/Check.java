package dev.offstage.client;

import dev.offstage.error.OffstageException;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Text;
import dev.offstage.session.PushRequest;
import dev.offstage.session.TurnReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds an agent's work to a command, such as {@code npm test}: runs it after the agent's turn,
 * tells the agent what it printed if it fails, and pushes once it passes. Immutable.
 *
 * <pre>{@code
 * CheckResult result = Check.of("npm test").attempts(3).run(client.start(session, task));
 * }</pre>
 */
public final class Check {
  private static final int MAX_ATTEMPTS = 5;

  /** Leaves room for a suffix within the 80 characters of an id. */
  private static final int MAX_STEM = 64;

  private final String command;
  private final int attempts;
  private final @Nullable PushRequest push;
  private final Consumer<TurnHandle> watcher;

  private Check(
      String command, int attempts, @Nullable PushRequest push, Consumer<TurnHandle> watcher) {
    this.command = command;
    this.attempts = attempts;
    this.push = push;
    this.watcher = watcher;
  }

  /**
   * A check that passes if this command exits with 0.
   *
   * @throws OffstageException {@code invalid_request} if the command is blank
   */
  public static Check of(String command) {
    Task.command(command);
    return new Check(command, 1, null, turn -> {});
  }

  /**
   * How many agent turns may try, the first included. By default 1.
   *
   * @throws OffstageException {@code invalid_request} unless it is from 1 to 5
   */
  public Check attempts(int count) {
    Checks.range("attempts", count, 1, MAX_ATTEMPTS);
    return new Check(command, count, push, watcher);
  }

  /** A push to make once the check has passed, and not otherwise. */
  public Check thenPush(PushRequest request) {
    return new Check(command, attempts, Checks.notNull("request", request), watcher);
  }

  /** Is given each turn as it starts, the first included. It may follow the turn to its end. */
  public Check watchedBy(Consumer<TurnHandle> listener) {
    return new Check(command, attempts, push, Checks.notNull("listener", listener));
  }

  /**
   * Waits for the turn, then checks and repairs until the check passes, the attempts are used up,
   * an agent's turn does not complete, or the check is cancelled.
   *
   * <p>Later turns keep the first one's variables, limits and permissions, and their ids come from
   * its id. So if this process dies, the same start and the same call carry on where it stopped.
   *
   * @throws OffstageException if a call fails, or the push is refused
   */
  public CheckResult run(TurnHandle first) {
    SessionHandle session = Checks.notNull("turn", first).session();
    Task task = Objects.requireNonNullElseGet(first.task(), () -> Task.command(command));
    String stem = first.id().length() > MAX_STEM ? Text.fingerprint(first.id()) : first.id();
    List<TurnReport> turns = new ArrayList<>();
    TurnHandle turn = first;
    for (int attempt = 1; ; attempt++) {
      TurnReport work = finish(turn);
      turns.add(work);
      if (work.runPhase() != RunPhase.COMPLETED) {
        return new CheckResult(turns, null, null);
      }
      TurnReport check =
          finish(session.start(task.thenCommand(stem + "-check-" + attempt, command)));
      if (check.runPhase() == RunPhase.COMPLETED) {
        return new CheckResult(turns, check, push == null ? null : session.push(push));
      }
      if (attempt == attempts || !isVerdictOnTheWork(check)) {
        return new CheckResult(turns, check, null);
      }
      turn = session.start(task.thenPrompt(stem + "-repair-" + attempt, repairPrompt(check)));
    }
  }

  private TurnReport finish(TurnHandle turn) {
    watcher.accept(turn);
    return turn.await();
  }

  /**
   * A check that was cancelled, or whose sandbox stopped, says nothing that an agent could mend.
   */
  private static boolean isVerdictOnTheWork(TurnReport check) {
    return Stream.of(StopReason.COMMAND_FAILED, StopReason.TIMEOUT, StopReason.STALLED)
        .anyMatch(reason -> reason.equals(check.stopReason()));
  }

  private String repairPrompt(TurnReport check) {
    return """
        This check failed after your work: %s
        %s

        The end of its output:
        %s

        Fix the cause, so that the check passes. Do not weaken the check.
        """
        .formatted(
            command, Objects.toString(check.error(), ""), Objects.toString(check.text(), ""));
  }
}
