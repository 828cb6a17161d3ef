package dev.offstage.internal.policy;

import org.jspecify.annotations.Nullable;

/** What a caller said to a request for approval. */
public record Decision(boolean allow, @Nullable String reason) {
  /** What the model is told in place of the output of a call that was denied. */
  public String denial() {
    return "Denied: this call did not run." + (reason == null ? "" : " Reason: " + reason);
  }
}
