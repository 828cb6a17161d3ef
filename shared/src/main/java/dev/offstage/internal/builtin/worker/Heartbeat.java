package dev.offstage.internal.builtin.worker;

import java.time.Duration;

/**
 * A worker's clock.
 *
 * @param beat the longest that it goes without a sign of life while the model is silent
 * @param lease the silence, in whole seconds, after which another worker may take over
 */
record Heartbeat(Duration beat, Duration lease) {
  static final Heartbeat USUAL = new Heartbeat(Duration.ofSeconds(2), Duration.ofSeconds(8));
}
