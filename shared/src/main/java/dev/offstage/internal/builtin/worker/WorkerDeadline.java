package dev.offstage.internal.builtin.worker;

import dev.offstage.internal.util.Deadline;
import java.time.Duration;

/** The time that one worker has, and when it should hand over to the next. */
final class WorkerDeadline {
  private static final Duration HANDOVER = Duration.ofSeconds(30);

  /** A reply that is dropped must be paid for again, so none is begun without this much time. */
  private static final Duration LONG_REPLY = Duration.ofMinutes(5);

  private final Deadline end;
  private final Deadline lastRequest;
  private boolean hasRequested;

  WorkerDeadline(Deadline deadline) {
    Deadline share = Deadline.after(deadline.remaining().dividedBy(3));
    this.end = deadline.less(share.cap(HANDOVER));
    this.lastRequest = end.less(share.cap(LONG_REPLY));
  }

  void requireTime() {
    if (end.passed()) {
      throw new Stop(Stop.Why.OUT_OF_TIME);
    }
  }

  /** The first request is always made, or a short deadline would never get anywhere. */
  void beginRequest() {
    if (hasRequested && lastRequest.passed()) {
      throw new Stop(Stop.Why.OUT_OF_TIME);
    }
    hasRequested = true;
  }
}
