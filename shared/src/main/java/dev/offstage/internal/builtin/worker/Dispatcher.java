package dev.offstage.internal.builtin.worker;

import dev.offstage.internal.util.Deadline;

/** Starts a worker, and does not wait for it. One too many does no harm. */
@FunctionalInterface
public interface Dispatcher {
  void dispatch(Assignment assignment, Deadline deadline);

  /** Throws if no worker can ever be started, so that a turn is refused before it is launched. */
  default void checkSupported() {}
}
