package dev.offstage.event;

import dev.offstage.internal.util.Checks;
import org.jspecify.annotations.Nullable;

/**
 * Why a turn ended. Reasons will be added, which is why this is no enum: treat one that you do not
 * know like {@link #ERROR}, and compare with {@code equals}.
 */
public final class StopReason {
  /** The agent finished its work. The only reason for {@link RunPhase#COMPLETED}. */
  public static final StopReason FINISHED = new StopReason("finished");

  /** A caller cancelled the turn. */
  public static final StopReason CANCELLED = new StopReason("cancelled");

  /** The agent died without saying how the turn went. */
  public static final StopReason CRASHED = new StopReason("crashed");

  /** The turn's time limit passed. */
  public static final StopReason TIMEOUT = new StopReason("timeout");

  /** Nothing was written for the turn's idle limit. */
  public static final StopReason STALLED = new StopReason("stalled");

  /** The turn's budget was used up. */
  public static final StopReason BUDGET = new StopReason("budget");

  /** A limit on steps, the caller's or the CLI's own, was reached. */
  public static final StopReason STEP_LIMIT = new StopReason("step_limit");

  /** The model's reply was cut at its cap. */
  public static final StopReason OUTPUT_LIMIT = new StopReason("output_limit");

  /** The conversation no longer fits the model. */
  public static final StopReason CONTEXT_FULL = new StopReason("context_full");

  /** The model, or a filter, declined. */
  public static final StopReason REFUSED = new StopReason("refused");

  /** The model vendor's quota is used up. */
  public static final StopReason RATE_LIMITED = new StopReason("rate_limited");

  /** The model key is missing or was rejected. */
  public static final StopReason UNAUTHORIZED = new StopReason("unauthorized");

  /** The clone, the install or a setup command failed. */
  public static final StopReason SETUP_FAILED = new StopReason("setup_failed");

  /** A command turn's command exited with a code other than 0. */
  public static final StopReason COMMAND_FAILED = new StopReason("command_failed");

  /** Anything else. The turn's error has the cause. */
  public static final StopReason ERROR = new StopReason("error");

  private final String wireName;

  private StopReason(String wireName) {
    this.wireName = wireName;
  }

  /** The reason with this name in a reply, whether or not this release knows it. */
  public static StopReason of(String wireName) {
    return new StopReason(Checks.notNull("wireName", wireName));
  }

  /** The name in a reply, such as {@code output_limit}. */
  public String wireName() {
    return wireName;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StopReason reason && reason.wireName.equals(wireName);
  }

  @Override
  public int hashCode() {
    return wireName.hashCode();
  }

  @Override
  public String toString() {
    return wireName;
  }
}
