package dev.offstage.internal.http;

import dev.offstage.internal.util.Deadline;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** The pauses between one operation's attempts: doubling, with jitter, never past a deadline. */
public final class Backoff {
  /** A pause is pointless unless it leaves this long for the attempt after it. */
  private static final Duration ATTEMPT = Duration.ofMillis(250);

  private final Deadline deadline;
  private final long longestMillis;
  private long stepMillis;

  /** Pauses that grow from 100 ms to 2 s. */
  public Backoff(Deadline deadline) {
    this(Duration.ofMillis(100), Duration.ofSeconds(2), deadline);
  }

  public Backoff(Duration first, Duration longest, Deadline deadline) {
    this.stepMillis = first.toMillis();
    this.longestMillis = longest.toMillis();
    this.deadline = deadline;
  }

  /** Sleeps before another attempt. False, at once, if there is no time for one. */
  public boolean pause() {
    return pause(Duration.ZERO);
  }

  /** Like {@link #pause()}, but for at least as long as a server asked. False if interrupted. */
  public boolean pause(Duration serverDelay) {
    Duration pause = next(serverDelay);
    if (!deadline.allows(pause.plus(ATTEMPT))) {
      return false;
    }
    try {
      Thread.sleep(pause.toMillis());
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Jitter goes on top of a server's delay too, or all who were refused would return together. */
  Duration next(Duration serverDelay) {
    long half = stepMillis / 2;
    stepMillis = Math.min(stepMillis * 2, longestMillis);
    Duration least = serverDelay.toMillis() > half ? serverDelay : Duration.ofMillis(half);
    return least.plusMillis(ThreadLocalRandom.current().nextLong(half + 1));
  }
}
