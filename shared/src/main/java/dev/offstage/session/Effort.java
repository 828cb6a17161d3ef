package dev.offstage.session;

import java.util.Locale;

/** How hard the model should think, where the agent and the model have such a setting. */
public enum Effort {
  LOW,
  MEDIUM,
  HIGH;

  /** The name in a request, such as {@code high}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
