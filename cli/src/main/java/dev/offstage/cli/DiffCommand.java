package dev.offstage.cli;

import dev.offstage.cli.flags.IdConverter;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Prefixes;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.cli.view.PatchNotes;
import dev.offstage.client.SessionHandle;
import dev.offstage.session.Changes;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Print a patch of all that has changed since the session began.")
final class DiffCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The session.")
  String sessionId = "";

  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      split = ",",
      description = "Paths to leave out, such as node_modules. Repeatable.")
  List<String> exclude = new ArrayList<>();

  @Option(names = "--json", description = "Print the diff route's reply.")
  boolean json;

  private final Invocation invocation;

  DiffCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    invocation.console().waitingFor("Comparing");
    return Prefixes.inSession(invocation, sessionId, this::show);
  }

  private int show(SessionHandle session) {
    Console console = invocation.console();
    Changes changes = session.diff(exclude);
    if (json) {
      console.printJson(changes.toJson());
    } else {
      // Only a terminal is spared the control characters: git apply needs every byte.
      console.print(console.screen().stdout() ? Escapes.block(changes.diff()) : changes.diff());
    }
    PatchNotes.show(console, changes);
    if (changes.truncated()) {
      throw Failure.of(PatchNotes.tooLarge(changes, invocation.hints(), session.id()));
    }
    return ExitCodes.DONE;
  }
}
