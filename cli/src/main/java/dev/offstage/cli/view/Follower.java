package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Wording;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.client.TurnHandle;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import java.time.Duration;
import java.util.function.Consumer;

/** Shows a turn until it ends. It polls with a cursor, so it takes nothing from other readers. */
public final class Follower {
  private static final Duration WAIT = Duration.ofSeconds(20);

  /** An answer reaches the log only once the agent has taken it up, so a replay allows for that. */
  private static final Duration SETTLING = Duration.ofSeconds(3);

  /** What goes to stdout. */
  public enum Output {
    EVENTS,
    /** The agent's words, or the command's output. */
    TEXT,
    /** Nothing: the turn is a step on the way to another result. */
    NOTHING
  }

  private final Invocation invocation;
  private final Console console;
  private final Output output;

  public Follower(Invocation invocation, Output output) {
    this.invocation = invocation;
    this.console = invocation.console();
    this.output = output;
  }

  /** Returns the exit code for the way in which the agent's turn ended. */
  public int followAgent(TurnHandle turn) {
    NextStep nextStep = new NextStep(invocation.hints(), turn.session().id());
    TurnView view =
        new TurnView(console, text(), error -> Wording.of(error, invocation.isRemote()));
    RunPhase phase = follow(turn, orJson(view).andThen(nextStep::see));
    if (phase != RunPhase.COMPLETED || nextStep.sawRefusal()) {
      explain(turn, nextStep);
    }
    return exitCode(phase);
  }

  /** Returns the exit code for the way in which the command's turn ended. */
  public int followCommand(TurnHandle turn) {
    return exitCode(follow(turn, orJson(new CommandView(console, text()))));
  }

  private RunPhase follow(TurnHandle turn, Consumer<Event> view) {
    ApprovalPrompt approvals =
        new ApprovalPrompt(
            console,
            id -> invocation.hints().howToAnswer(turn.session().id(), id),
            () -> Keyboard.find(console),
            turn.session()::approve);
    // In a turn that has a past, a request's answer may be a page further on.
    boolean caughtUp = turn.isNew();
    EventPage page = poll(turn, PollOptions.START, WAIT);
    while (true) {
      page.events().forEach(view.andThen(approvals::see));
      if (!page.running()) {
        console.waitingFor(null);
        return page.runPhase();
      }
      caughtUp |= page.events().isEmpty();
      if (caughtUp) {
        approvals.askNext();
      }
      page = poll(turn, page.cursor(), caughtUp ? WAIT : SETTLING);
    }
  }

  private EventPage poll(TurnHandle turn, String cursor, Duration wait) {
    try {
      return turn.session()
          .poll(PollOptions.builder().turnId(turn.id()).cursor(cursor).waitFor(wait).build());
    } catch (OffstageException e) {
      if (e.code().retryable()) {
        console.say(
            Tone.PLAIN,
            "Lost contact. The turn may still be running.\n"
                + invocation.hints().comeBackOrCancel(turn.session().id()));
      }
      throw e;
    }
  }

  /** The turn's own outcome stands even if the session has gone by now. */
  private void explain(TurnHandle turn, NextStep nextStep) {
    try {
      JsonNode status = turn.status().toJson();
      nextStep.after(status).ifPresent(lines -> console.say(Tone.PLAIN, lines));
    } catch (OffstageException e) {
      console.say(Tone.QUIET, "Could not read the turn's status: " + e.detail());
    }
  }

  private Consumer<Event> orJson(Consumer<Event> view) {
    return output == Output.EVENTS ? event -> console.printJson(event.toJson()) : view;
  }

  private Consumer<String> text() {
    return output == Output.TEXT ? console::print : console::printAside;
  }

  private static int exitCode(RunPhase phase) {
    return phase == RunPhase.COMPLETED ? ExitCodes.DONE : ExitCodes.FAILED;
  }
}
