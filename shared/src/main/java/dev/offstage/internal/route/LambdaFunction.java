package dev.offstage.internal.route;

import java.util.Locale;

/** The functions that callers invoke. */
public enum LambdaFunction {
  START,
  POLL,
  CANCEL,
  TOOLS;

  /** The name in commands and log lines, such as {@code poll}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
