package dev.offstage.cli;

import dev.offstage.cli.flags.IdConverter;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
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

  private final Invocation invocation;

  ApproveCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    invocation.session(sessionId).approve(approvalId, !deny, reason);
    invocation.console().say(Tone.QUIET, deny ? "Denied." : "Allowed.");
    return ExitCodes.DONE;
  }
}
