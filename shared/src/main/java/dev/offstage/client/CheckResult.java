package dev.offstage.client;

import dev.offstage.event.Event.Usage;
import dev.offstage.event.RunPhase;
import dev.offstage.session.PushResult;
import dev.offstage.session.TurnReport;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** How a {@link Check} ended. */
public final class CheckResult {
  private final List<TurnReport> turns;
  private final @Nullable TurnReport check;
  private final @Nullable PushResult push;

  CheckResult(List<TurnReport> turns, @Nullable TurnReport check, @Nullable PushResult push) {
    this.turns = List.copyOf(turns);
    this.check = check;
    this.push = push;
  }

  /** Whether the agent's last turn completed, and the check then passed. */
  public boolean passed() {
    return check != null && check.runPhase() == RunPhase.COMPLETED;
  }

  /** How many agent turns ran. */
  public int attempts() {
    return turns.size();
  }

  /** The agent's last turn. */
  public TurnReport turn() {
    return turns.get(turns.size() - 1);
  }

  /** The check of that turn's work; null if the turn did not complete. */
  public @Nullable TurnReport check() {
    return check;
  }

  /** What was pushed, if a push was asked for and the check passed. */
  public @Nullable PushResult push() {
    return push;
  }

  /** The sum over the agent's turns; null if none of them told its usage. */
  public @Nullable Usage usage() {
    return turns.stream()
        .map(TurnReport::usage)
        .filter(Objects::nonNull)
        .reduce(CheckResult::sum)
        .orElse(null);
  }

  private static Usage sum(Usage a, Usage b) {
    return new Usage(
        a.inputTokens() + b.inputTokens(),
        a.outputTokens() + b.outputTokens(),
        sum(a.cachedTokens(), b.cachedTokens(), Long::sum),
        sum(a.costUsd(), b.costUsd(), Double::sum));
  }

  private static <T> @Nullable T sum(@Nullable T a, @Nullable T b, BinaryOperator<T> add) {
    return a == null ? b : b == null ? a : add.apply(a, b);
  }
}
