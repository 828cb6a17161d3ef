package dev.offstage.internal.util;

import java.time.Duration;

/** The moment by which a call must have answered. Every wait and retry below it stops there. */
public final class Deadline {
  private static final Deadline NONE = after(Duration.ofDays(36_500));

  private final long nanoTime;

  private Deadline(long nanoTime) {
    this.nanoTime = nanoTime;
  }

  public static Deadline after(Duration duration) {
    return new Deadline(System.nanoTime() + duration.toNanos());
  }

  /** For library callers, whose single operations still have their own time limits. */
  public static Deadline none() {
    return NONE;
  }

  /** The time left, never negative. */
  public Duration remaining() {
    return Duration.ofNanos(Math.max(0, nanoTime - System.nanoTime()));
  }

  /** Whether more than {@code duration} is left. */
  public boolean allows(Duration duration) {
    return remaining().compareTo(duration) > 0;
  }

  public boolean passed() {
    return !allows(Duration.ZERO);
  }

  /** {@code duration}, or the time left if that is less. */
  public Duration cap(Duration duration) {
    return allows(duration) ? duration : remaining();
  }

  /** This deadline, or {@code duration} from now if that comes first. */
  public Deadline within(Duration duration) {
    return allows(duration) ? after(duration) : this;
  }

  /** A deadline that leaves {@code margin} before this one. */
  public Deadline less(Duration margin) {
    return new Deadline(nanoTime - margin.toNanos());
  }
}
