package dev.offstage.session;

import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one poll gave.
 *
 * @param turnId null if the session has had no turn
 * @param runPhase as of {@code cursor}
 * @param cursor the place after these events
 */
public record EventPage(
    @Nullable String turnId, List<Event> events, RunPhase runPhase, String cursor) {

  /** True until the turn's last event has been delivered, so polling until false loses nothing. */
  public boolean running() {
    return runPhase.isActive();
  }
}
