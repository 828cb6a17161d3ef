package dev.offstage.service;

import dev.offstage.event.RunPhase;
import dev.offstage.session.PollOptions;
import dev.offstage.session.Turn;
import org.jspecify.annotations.Nullable;

/**
 * What a start request gave.
 *
 * @param turn null if the request had no prompt
 * @param repeat whether an earlier call had done the work
 */
public record Started(String sessionId, String sandboxId, @Nullable Turn turn, boolean repeat) {
  public RunPhase runPhase() {
    return turn == null ? RunPhase.IDLE : turn.runPhase();
  }

  public String cursor() {
    return turn == null ? PollOptions.START : turn.cursor();
  }
}
