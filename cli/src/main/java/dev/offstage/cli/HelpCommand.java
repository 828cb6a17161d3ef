package dev.offstage.cli;

import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Mistakes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Show the help of a command.")
final class HelpCommand implements Subcommand {
  @Parameters(arity = "0..1", paramLabel = "COMMAND", description = "By default, list them all.")
  @Nullable String name;

  private final Invocation invocation;

  HelpCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    if (name != null && !Commands.NAMES.contains(name)) {
      throw Failure.badUsage(
          Mistakes.unknownCommand(name, Commands.NAMES) + "\nSee `offstage --help`.");
    }
    return Main.execute(
        () -> name == null ? List.of("--help") : List.of(name, "--help"), invocation);
  }
}
