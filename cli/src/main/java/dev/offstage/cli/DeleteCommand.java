package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Delete a session, its processes and its sandbox. Your own folders stay.")
final class DeleteCommand implements Subcommand {
  @Parameters(paramLabel = "ID", converter = IdConverter.class, description = "The session.")
  String sessionId = "";

  private final Client client;
  private final Console console;

  DeleteCommand(Client client, Console console) {
    this.client = client;
    this.console = console;
  }

  @Override
  public int run() {
    console.waitingFor("Deleting");
    client.send(
        LambdaFunction.CANCEL, Json.object().put("action", "delete").put("sessionId", sessionId));
    console.say(Tone.QUIET, "There is now no session " + sessionId + ".");
    return Main.DONE;
  }
}
