package dev.offstage.cli;

import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Mistakes;
import dev.offstage.cli.support.NativeText;
import dev.offstage.cli.support.Wording;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.OutputFailedException;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Picks the subcommand, and turns every way in which it can end into an exit code. */
@Command(
    name = "offstage",
    description = "Runs coding agents in the background of a sandbox.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "%nWith OFFSTAGE_URL set, commands talk to that deployment.",
      "Exit codes: 0 done, 1 the turn or call failed, 2 bad usage, 130 interrupted."
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  Main() {}

  public static void main(String[] arguments) {
    new Thread(Main::warmUp, "offstage-warm-up").start();
    // No option needs these converters, and picocli would load all their types at each start.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    Console console = Console.system(Environment.system());
    Invocation invocation =
        new Invocation(System.getenv(), NativeText.currentFolder(), System.in, console);
    System.exit(execute(() -> NativeText.arguments(arguments), invocation));
  }

  /** Nearly every command needs JSON and a hash, which can load while picocli reads annotations. */
  private static void warmUp() {
    try {
      Text.fingerprint(Json.text(Json.parse("{}")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static int execute(Supplier<List<String>> arguments, Invocation invocation) {
    Console console = invocation.console();
    try {
      return dispatch(arguments.get(), invocation);
    } catch (ParameterException e) {
      return fail(console, ExitCodes.BAD_USAGE, Mistakes.explain(e));
    } catch (Failure e) {
      return fail(console, e.exitCode(), String.valueOf(e.getMessage()));
    } catch (OffstageException e) {
      return fail(console, ExitCodes.FAILED, Wording.of(e, invocation));
    } catch (OutputFailedException e) {
      return e.isClosedPipe()
          ? ExitCodes.CLOSED_PIPE
          : fail(console, ExitCodes.FAILED, "Could not write to stdout: " + e.getMessage());
    } catch (RuntimeException e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      return fail(console, ExitCodes.FAILED, "Unexpected failure. Please report it.\n" + trace);
    } finally {
      console.waitingFor(null);
    }
  }

  private static int dispatch(List<String> arguments, Invocation invocation) {
    Console console = invocation.console();
    boolean named = !arguments.isEmpty() && Commands.NAMES.contains(arguments.get(0));
    CommandLine parser =
        Commands.parser(named ? arguments.subList(0, 1) : Commands.NAMES, invocation);
    List<CommandLine> chosen =
        parser.parseArgs(arguments.toArray(String[]::new)).asCommandLineList();
    CommandLine last = chosen.get(chosen.size() - 1);
    if (parser.isUsageHelpRequested() || last.isUsageHelpRequested()) {
      console.print(last.getUsageMessage(CommandLine.Help.Ansi.OFF));
      return ExitCodes.DONE;
    }
    if (parser.isVersionHelpRequested()) {
      console.print("offstage " + Main.class.getPackage().getImplementationVersion() + "\n");
      return ExitCodes.DONE;
    }
    if (last.getCommand() instanceof Subcommand subcommand) {
      return subcommand.run();
    }
    console.say(Tone.PLAIN, parser.getUsageMessage(CommandLine.Help.Ansi.OFF).stripTrailing());
    return ExitCodes.BAD_USAGE;
  }

  private static int fail(Console console, int code, String message) {
    console.say(Tone.ERROR, "offstage: " + message);
    return code;
  }
}
