package dev.offstage.session;

import dev.offstage.event.RunPhase;
import org.jspecify.annotations.Nullable;

/**
 * How a turn stands after a cancel. One that had already ended keeps its phase.
 *
 * @param turnId null if the session has had no turn
 */
public record Cancellation(@Nullable String turnId, RunPhase runPhase) {}
