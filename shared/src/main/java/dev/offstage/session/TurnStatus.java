package dev.offstage.session;

import dev.offstage.event.Event.Usage;
import dev.offstage.event.RunPhase;
import org.jspecify.annotations.Nullable;

/**
 * Where a turn stands, without its events.
 *
 * @param turnId null if the session has had no turn
 * @param exitCode the agent's, if it exited by itself
 * @param text the agent's last message, cut at 64 KiB
 */
public record TurnStatus(
    String provider,
    @Nullable String turnId,
    RunPhase runPhase,
    @Nullable Integer exitCode,
    @Nullable String error,
    @Nullable String text,
    @Nullable Usage usage) {}
