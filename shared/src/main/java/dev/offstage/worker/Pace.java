package dev.offstage.worker;

import java.time.Duration;

/**
 * A worker's clock.
 *
 * @param beat the longest that it goes without a sign of life while the model is silent
 * @param lease the silence, in whole seconds, after which another worker may take over
 */
record Pace(Duration beat, Duration lease) {
  static final Pace USUAL = new Pace(Duration.ofSeconds(2), Duration.ofSeconds(8));
}
