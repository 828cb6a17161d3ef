package dev.offstage.cli;

import dev.offstage.cli.flags.IdConverter;
import dev.offstage.cli.flags.PushFlags;
import dev.offstage.cli.flags.VariableFlags;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.cli.view.PatchNotes;
import dev.offstage.session.PushRequest;
import dev.offstage.session.PushResult;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Make a branch of the session's repository hold its changes. It never forces.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class PushCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The session.")
  String sessionId = "";

  @Parameters(index = "1", paramLabel = "BRANCH", description = "The branch to make, or to add to.")
  String branch = "";

  @Mixin PushFlags flags = new PushFlags();

  @Mixin VariableFlags variables = new VariableFlags();

  @Option(names = "--json", description = "Print the push route's reply.")
  boolean json;

  private final Invocation invocation;

  PushCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    PushRequest request =
        Failure.checkingUsage(() -> flags.toRequest(invocation, branch, variables));
    console.waitingFor("Pushing");
    PushResult result = invocation.session(sessionId).push(request);
    PatchNotes.show(console, result);
    if (json) {
      console.printJson(result.toJson());
    } else {
      Stream.of(result.commit(), result.pullRequestUrl())
          .filter(Objects::nonNull)
          .forEach(line -> console.print(Escapes.label(line) + "\n"));
    }
    return ExitCodes.DONE;
  }
}
