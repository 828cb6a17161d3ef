package dev.offstage.internal.builtin.model;

import dev.offstage.event.StopReason;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A request that the model's server refused or broke off. */
final class ModelException extends Exception {
  private static final long serialVersionUID = 1;

  /** What the turn ends with, if this is the last attempt. */
  final transient TurnFailure failure;

  /** The least time to wait before another attempt; null if none is any use. */
  final @Nullable Duration retryAfter;

  ModelException(TurnFailure failure, @Nullable Duration retryAfter) {
    super(failure.message());
    this.failure = failure;
    this.retryAfter = retryAfter;
  }

  static ModelException passing(String message) {
    return new ModelException(new TurnFailure(StopReason.ERROR, message), Duration.ZERO);
  }

  static ModelException lasting(String message) {
    return new ModelException(new TurnFailure(StopReason.ERROR, message), null);
  }
}
