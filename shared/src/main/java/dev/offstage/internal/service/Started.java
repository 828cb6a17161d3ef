package dev.offstage.internal.service;

import dev.offstage.event.RunPhase;
import dev.offstage.session.PollOptions;
import dev.offstage.session.Turn;
import org.jspecify.annotations.Nullable;

/**
 * What a start request gave.
 *
 * @param turn null if the request had no prompt
 * @param runPhase of that turn, or else of the session's latest
 * @param repeat whether an earlier call had done the work
 */
public record Started(
    String sessionId, String sandboxId, @Nullable Turn turn, RunPhase runPhase, boolean repeat) {
  Started(String sessionId, String sandboxId, Turn turn) {
    this(sessionId, sandboxId, turn, turn.runPhase(), turn.repeat());
  }

  public String cursor() {
    return turn == null ? PollOptions.START : turn.cursor();
  }
}
