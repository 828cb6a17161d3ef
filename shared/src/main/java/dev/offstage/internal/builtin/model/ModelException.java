package dev.offstage.internal.builtin.model;

import java.time.Duration;

/** A request that the model's server refused or broke off. */
final class ModelException extends Exception {
  private static final long serialVersionUID = 1;

  final boolean retryable;
  final Duration retryAfter;

  ModelException(String message, boolean retryable) {
    this(message, retryable, Duration.ZERO);
  }

  ModelException(String message, boolean retryable, Duration retryAfter) {
    super(message);
    this.retryable = retryable;
    this.retryAfter = retryAfter;
  }
}
