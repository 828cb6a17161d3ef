package dev.offstage.event;

import java.util.Locale;

/** Where a turn stands. */
public enum RunPhase {
  /** The session has had no turn. */
  IDLE,
  /** A clone or an install may be under way; the agent has not been launched. */
  STARTING,
  RUNNING,
  COMPLETED,
  /** The agent reported an error, or the time limit passed. */
  FAILED,
  /** The agent died without saying how the turn went. */
  CRASHED,
  CANCELLED;

  /** Whether more events are to come. */
  public boolean isActive() {
    return this == STARTING || this == RUNNING;
  }

  /** The name in a reply, such as {@code completed}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
