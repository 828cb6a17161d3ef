package dev.offstage.bench;

import java.util.ArrayList;
import java.util.List;

/** Measurements of one thing. Any thread may add one. */
final class Samples {
  private final List<Double> values = new ArrayList<>();

  static double millisSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e6;
  }

  synchronized void add(double value) {
    values.add(value);
  }

  synchronized int count() {
    return values.size();
  }

  double median() {
    return percentile(50);
  }

  /** By nearest rank, so it is always a value that was seen. */
  synchronized double percentile(int percent) {
    values.sort(null);
    return values.get((values.size() * percent + 99) / 100 - 1);
  }
}
