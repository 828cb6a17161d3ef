package dev.offstage.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Deadline;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  private final Backoff backoff = new Backoff(Deadline.after(Duration.ofMinutes(10)));

  @Test
  void pausesDoubleUpToALimit() {
    for (long step : new long[] {100, 200, 400, 800, 1600, 2000, 2000}) {
      assertThat(backoff.next(Duration.ZERO).toMillis()).isBetween(step / 2, step);
    }
  }

  @Test
  void aServersDelayIsTheLeastAndStillGetsJitter() {
    Duration asked = Duration.ofSeconds(7);

    assertThat(Stream.generate(() -> backoff.next(asked)).limit(50).distinct())
        .hasSizeGreaterThan(1)
        .allSatisfy(pause -> assertThat(pause).isBetween(asked, asked.plusSeconds(1)));
  }

  @Test
  void aPauseThatWouldOutlastTheDeadlineIsRefused() {
    assertThat(backoff.pause()).isTrue();
    assertThat(backoff.pause(Duration.ofMinutes(10))).isFalse();
  }

  @Test
  void anInterruptEndsTheRetriesAndIsKept() {
    Thread.currentThread().interrupt();

    assertThat(backoff.pause()).isFalse();
    assertThat(Thread.interrupted()).isTrue();
  }
}
