package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows a turn until it ends. It polls with a cursor, so it takes nothing from other readers. */
final class Follower {
  private static final Duration WAIT = Duration.ofSeconds(20);

  /** An answer reaches the log only once the agent has taken it up, so a replay allows for that. */
  private static final Duration SETTLING = Duration.ofSeconds(3);

  private final Client client;
  private final Console console;
  private final String sessionId;
  private final Consumer<Event> view;
  private final ApprovalPrompt approvals;

  Follower(Client client, Console console, String sessionId, boolean json) {
    this.client = client;
    this.console = console;
    this.sessionId = sessionId;
    this.view = json ? event -> console.printJson(event.toJson()) : new TurnView(console);
    this.approvals =
        new ApprovalPrompt(
            console,
            sessionId,
            () -> Keyboard.find(console),
            (id, allow, reason) -> client.approve(sessionId, id, allow, reason));
  }

  /**
   * Returns the exit code for the way in which the turn ended.
   *
   * @param replay whether the turn has a past, in which a request's answer may be a page further on
   */
  int follow(@Nullable String turnId, String cursor, boolean replay) {
    boolean caughtUp = !replay;
    EventPage page = poll(turnId, cursor, WAIT);
    while (true) {
      page.events().forEach(view.andThen(approvals::see));
      if (!page.running()) {
        return exitCode(page.runPhase());
      }
      caughtUp |= page.events().isEmpty();
      if (caughtUp) {
        approvals.askNext();
      }
      page = poll(page.turnId(), page.cursor(), caughtUp ? WAIT : SETTLING);
    }
  }

  private EventPage poll(@Nullable String turnId, String cursor, Duration wait) {
    PollOptions options = PollOptions.builder().turnId(turnId).cursor(cursor).waitFor(wait).build();
    try {
      return client.call((service, deadline) -> service.poll(sessionId, options, deadline));
    } catch (OffstageException e) {
      if (e.code().retryable()) {
        console.say(
            Tone.PLAIN,
            "Lost contact. The turn may still be running.\n" + Hints.comeBackOrCancel(sessionId));
      }
      throw e;
    }
  }

  private int exitCode(RunPhase phase) {
    if (phase == RunPhase.IDLE) {
      console.say(Tone.PLAIN, "Session " + sessionId + " has had no turn.");
    }
    return phase == RunPhase.COMPLETED || phase == RunPhase.IDLE ? Main.DONE : Main.FAILED;
  }
}
