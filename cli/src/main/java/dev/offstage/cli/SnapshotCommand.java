package dev.offstage.cli;

import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.internal.service.AgentSnapshot;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Make a Daytona snapshot with agents' CLIs installed, so that new sandboxes start at once.")
final class SnapshotCommand implements Subcommand {
  @Parameters(index = "0", paramLabel = "NAME", description = "The snapshot to make.")
  String name = "";

  @Option(
      names = "--agent",
      paramLabel = "AGENT",
      required = true,
      arity = "1..*",
      split = ",",
      description = "The agents to install: claude, codex, gemini, goose, opencode or pi.")
  List<String> agents = List.of();

  private final Invocation invocation;

  SnapshotCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    AgentSnapshot snapshot =
        Failure.checkingUsage(
            () ->
                new AgentSnapshot(
                    name,
                    agents,
                    invocation.environment(),
                    () -> invocation.deployment().key("DAYTONA_API_KEY").orElse("")));
    try (CleanUp unused = new CleanUp(snapshot::clearUp, console)) {
      snapshot.make(
          step -> {
            console.say(Console.Tone.QUIET, step + ".");
            console.waitingFor(step);
          });
    }
    console.print(name + "\n");
    console.say(
        Console.Tone.QUIET,
        "To use it, set OFFSTAGE_SNAPSHOT=" + name + ", or a stack's DaytonaSnapshot.");
    return ExitCodes.DONE;
  }
}
