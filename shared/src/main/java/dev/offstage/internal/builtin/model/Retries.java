package dev.offstage.internal.builtin.model;

import dev.offstage.internal.util.Deadline;
import java.time.Duration;

/**
 * How long to go on trying one request.
 *
 * @param until no attempt is begun later than this
 */
public record Retries(Duration firstPause, Duration longestPause, Deadline until) {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Time to end the turn with the real cause, before its time limit ends it without one. */
  private static final Duration TIME_TO_REPORT = Duration.ofSeconds(5);

  /** For minutes, or nearly until the turn's time limit. */
  public static Retries within(Deadline turnEnds) {
    return new Retries(
        Duration.ofSeconds(1), Duration.ofSeconds(30), turnEnds.less(TIME_TO_REPORT));
  }

  /** Counted from the first failure, since a reply may stream for long before it breaks. */
  Deadline fromNow() {
    return until.within(PATIENCE);
  }
}
