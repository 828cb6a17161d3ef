package dev.offstage.sandbox;

import java.util.Locale;

/** What an agent or a tool may do in a sandbox. */
public enum Permissions {
  /** Anything runs. */
  ALL,
  /** Reading tools and allowlisted commands run; the rest is blocked and the model told. */
  SAFE,
  /** Like {@link #SAFE}, but the rest waits for an approval. */
  ASK;

  /** The name in a request, such as {@code safe}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
