package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.client.Check;
import dev.offstage.client.CheckResult;
import dev.offstage.client.SessionHandle;
import dev.offstage.client.TurnHandle;
import dev.offstage.session.PushRequest;
import dev.offstage.session.PushResult;
import dev.offstage.session.TurnReport;
import java.util.Optional;
import java.util.function.Supplier;

/** Shows an agent's turn and all that follows from it: checks, repairs, the answer and the push. */
public final class RunView {
  private final Invocation invocation;
  private final Console console;
  private final boolean json;
  private final boolean wantsOutput;
  private int turnsSeen;

  /**
   * A view for one run.
   *
   * @param wantsOutput whether the answer has a schema, in which case it alone goes to stdout
   */
  public RunView(Invocation invocation, boolean json, boolean wantsOutput) {
    this.invocation = invocation;
    this.console = invocation.console();
    this.json = json;
    this.wantsOutput = wantsOutput;
  }

  /** Returns the exit code. */
  public int follow(TurnHandle turn, Optional<Check> check, Optional<PushRequest> push) {
    Supplier<TurnReport> report = turn::status;
    if (check.isPresent()) {
      CheckResult result = check.get().watchedBy(this::watch).run(turn);
      if (!showVerdict(result, turn.session().id())) {
        return ExitCodes.FAILED;
      }
      report = result::turn;
    } else if (follower(!wantsOutput).followAgent(turn) != ExitCodes.DONE) {
      return ExitCodes.FAILED;
    }
    if (wantsOutput) {
      showOutput(report.get().toJson());
    }
    push.ifPresent(request -> push(turn.session(), request));
    return ExitCodes.DONE;
  }

  /** The agent's turns and the checks take turns, beginning with the agent's. */
  private void watch(TurnHandle turn) {
    int attempt = turnsSeen / 2 + 1;
    if (turnsSeen++ % 2 == 1) {
      console.say(Tone.TOOL, "Checking, in turn " + turn.id());
      follower(false).followCommand(turn);
      return;
    }
    if (attempt > 1) {
      console.say(Tone.TOOL, "Attempt " + attempt + ", in turn " + turn.id());
    }
    follower(!wantsOutput).followAgent(turn);
  }

  private boolean showVerdict(CheckResult result, String sessionId) {
    String attempts = result.attempts() + (result.attempts() == 1 ? " attempt" : " attempts");
    if (result.passed()) {
      console.say(Tone.PLAIN, "The check passed after " + attempts + ".");
    } else if (result.check() == null) {
      console.say(Tone.ERROR, "The check was not run, since the agent did not finish.");
    } else {
      console.say(
          Tone.ERROR,
          "The check has not passed after "
              + attempts
              + ".\n"
              + invocation.hints().line("Changes", "diff", sessionId));
    }
    return result.passed();
  }

  private void showOutput(JsonNode status) {
    if (!status.has("output")) {
      throw Failure.of(
          "The answer does not fit --output-schema: " + status.path("outputError").asText());
    }
    if (!json) {
      console.printJson(status.get("output"));
    }
  }

  private void push(SessionHandle session, PushRequest request) {
    console.waitingFor("Pushing");
    PushResult result = session.push(request);
    PatchNotes.show(console, result);
    if (result.pullRequestUrl() != null) {
      console.say(Tone.PLAIN, "Pull request: " + Escapes.label(result.pullRequestUrl()));
    }
  }

  private Follower follower(boolean toStdout) {
    Follower.Output text = toStdout ? Follower.Output.TEXT : Follower.Output.NOTHING;
    return new Follower(invocation, json ? Follower.Output.EVENTS : text);
  }
}
