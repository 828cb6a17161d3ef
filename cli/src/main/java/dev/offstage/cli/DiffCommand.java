package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.internal.util.Deadline;
import dev.offstage.tool.Diff;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Print a patch of all that has changed since the session began.")
final class DiffCommand implements Subcommand {
  private static final int MAX_BYTES = 4 << 20;

  @Parameters(paramLabel = "ID", converter = IdConverter.class, description = "The session.")
  String sessionId = "";

  private final Client client;
  private final Console console;

  DiffCommand(Client client, Console console) {
    this.client = client;
    this.console = console;
  }

  @Override
  public int run() {
    console.waitingFor("Comparing");
    // No gateway waits for this call, so a large repository may take the core's own, longer limit.
    Diff diff =
        client.call((service, deadline) -> service.diff(sessionId, MAX_BYTES, Deadline.none()));
    if (diff.truncated()) {
      throw Failure.of(
          "The patch is larger than 4 MiB. Have the agent push a branch, or ignore generated files.");
    }
    // Only a terminal is spared the control characters: git apply needs every byte.
    console.print(console.screen().stdout() ? Escapes.block(diff.diff()) : diff.diff());
    return Main.DONE;
  }
}
