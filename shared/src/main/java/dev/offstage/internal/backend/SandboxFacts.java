package dev.offstage.internal.backend;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a back end knows of a sandbox without waking it.
 *
 * @param state in Daytona's words, such as {@code started} or {@code archived}
 * @param sessionId the session that it was made for, which the other fields are about
 */
public record SandboxFacts(
    String state,
    @Nullable String sessionId,
    @Nullable String provider,
    @Nullable Instant createdAt) {
  public static final SandboxFacts STARTED = new SandboxFacts("started", null, null, null);
  public static final SandboxFacts DESTROYED = new SandboxFacts("destroyed", null, null, null);
}
