package dev.offstage.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.flags.Target;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.view.NextStep;
import dev.offstage.cli.view.StatusView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Show where a turn stands, and the agent's last message.")
final class StatusCommand implements Subcommand {
  @Mixin Target target = new Target();

  @Option(names = "--json", description = "Print the status route's reply.")
  boolean json;

  private final Invocation invocation;

  StatusCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    console.waitingFor("Waiting");
    JsonNode status = target.status(invocation);
    if (json) {
      console.printJson(status);
      return ExitCodes.DONE;
    }
    console.print(StatusView.describe(status));
    String sessionId = status.path("sessionId").asText();
    for (JsonNode call : status.path("waitingFor")) {
      console.say(
          Tone.QUESTION,
          "The turn is waiting for an approval:\n"
              + invocation.hints().howToAnswer(sessionId, call.path("id").asText()));
    }
    new NextStep(invocation.hints(), sessionId)
        .after(status)
        .ifPresent(lines -> console.say(Tone.PLAIN, lines));
    return ExitCodes.DONE;
  }
}
