package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Allow or deny a tool call that waits under --permissions ask.")
final class ApproveCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The session.")
  String sessionId = "";

  @Parameters(index = "1", paramLabel = "APPROVAL", description = "The id of the approval_request.")
  String approvalId = "";

  @Option(names = "--deny", description = "Deny the call.")
  boolean deny;

  @Option(names = "--reason", paramLabel = "TEXT", description = "What to tell the model.")
  @Nullable String reason;

  private final Client client;
  private final Console console;

  ApproveCommand(Client client, Console console) {
    this.client = client;
    this.console = console;
  }

  @Override
  public int run() {
    client.approve(sessionId, approvalId, !deny, reason);
    console.say(Tone.QUIET, deny ? "Denied." : "Allowed.");
    return Main.DONE;
  }
}
