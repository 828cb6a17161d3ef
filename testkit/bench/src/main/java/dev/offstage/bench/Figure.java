package dev.offstage.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** One line of the report. */
record Figure(
    String what, double value, String unit, @Nullable Double baseline, String target, boolean met) {
  static final String HEADING =
      """
      | Row | What | Figure | Baseline | Ratio | Target | Result |
      |---|---|---|---|---|---|---|""";

  static Figure of(String what, double value, String unit) {
    return new Figure(what, value, unit, null, "", true);
  }

  Figure against(double baselineValue) {
    return new Figure(what, value, unit, baselineValue, target, met);
  }

  Figure atMost(double limit) {
    return judged("at most " + withUnit(limit), value <= limit);
  }

  Figure under(double limit) {
    return judged("under " + withUnit(limit), value < limit);
  }

  Figure atLeast(double limit) {
    return judged("at least " + withUnit(limit), value >= limit);
  }

  Figure ratioAtMost(double limit) {
    return judged("ratio at most " + number(limit), ratio() <= limit);
  }

  Figure ratioAtLeast(double limit) {
    return judged("ratio at least " + number(limit), ratio() >= limit);
  }

  String toLine(String row) {
    return "| %s | %s | %s | %s | %s | %s | %s |"
        .formatted(
            row,
            what,
            withUnit(value),
            baseline == null ? "" : withUnit(baseline),
            baseline == null ? "" : number(ratio()),
            target,
            target.isEmpty() ? "" : met ? "met" : "missed");
  }

  private Figure judged(String condition, boolean holds) {
    String both = target.isEmpty() ? condition : target + ", " + condition;
    return new Figure(what, value, unit, baseline, both, met && holds);
  }

  private double ratio() {
    return baseline == null ? Double.NaN : value / baseline;
  }

  private String withUnit(double amount) {
    return (number(amount) + " " + unit).strip();
  }

  /** Three significant digits, or all of the whole ones. */
  static String number(double amount) {
    return amount >= 100
        ? Long.toString(Math.round(amount))
        : BigDecimal.valueOf(amount).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
