package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.OutputFailedException;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Environment;
import java.io.PrintWriter;
import java.io.StringWriter;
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
    footer = "%nExit codes: 0 done, 1 the turn or call failed, 2 bad usage, 130 interrupted.")
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;

  /** What a shell reports for a program that SIGPIPE has ended. */
  static final int CLOSED_PIPE = 141;

  private static final List<String> COMMANDS =
      List.of("run", "watch", "status", "cancel", "delete", "diff", "approve", "invoke", "serve");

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

  private Main() {}

  public static void main(String[] arguments) {
    Environment environment = Environment.system();
    Console console = Console.system(environment);
    int code =
        execute(() -> NativeText.arguments(arguments), new Client(environment, console), console);
    System.exit(code);
  }

  static int execute(Supplier<List<String>> arguments, Client client, Console console) {
    try {
      return dispatch(arguments.get(), client, console);
    } catch (ParameterException e) {
      String command = e.getCommandLine().getCommandSpec().qualifiedName();
      return fail(console, BAD_USAGE, e.getMessage() + "\nSee `" + command + " --help`.");
    } catch (Failure e) {
      return fail(console, e.exitCode(), String.valueOf(e.getMessage()));
    } catch (OffstageException e) {
      return fail(console, FAILED, e.detail() + " (" + e.code().wireName() + ")");
    } catch (OutputFailedException e) {
      return e.isClosedPipe()
          ? CLOSED_PIPE
          : fail(console, FAILED, "Could not write to stdout: " + e.getMessage());
    } catch (RuntimeException e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      return fail(console, FAILED, "Unexpected failure. Please report it.\n" + trace);
    } finally {
      console.waitingFor(null);
    }
  }

  private static int dispatch(List<String> arguments, Client client, Console console) {
    CommandLine parser = parser(arguments, client, console);
    List<CommandLine> chosen =
        parser.parseArgs(arguments.toArray(String[]::new)).asCommandLineList();
    CommandLine last = chosen.get(chosen.size() - 1);
    if (chosen.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
      console.print(last.getUsageMessage(CommandLine.Help.Ansi.OFF));
      return DONE;
    }
    if (parser.isVersionHelpRequested()) {
      console.print("offstage " + Main.class.getPackage().getImplementationVersion() + "\n");
      return DONE;
    }
    if (last.getCommand() instanceof Subcommand subcommand) {
      return subcommand.run();
    }
    console.say(Tone.PLAIN, parser.getUsageMessage(CommandLine.Help.Ansi.OFF).stripTrailing());
    return BAD_USAGE;
  }

  private static CommandLine parser(List<String> arguments, Client client, Console console) {
    CommandLine parser = new CommandLine(new Main());
    // Reading annotations is much of a start, so only the help reads those of every command.
    boolean named = !arguments.isEmpty() && COMMANDS.contains(arguments.get(0));
    for (String name : named ? arguments.subList(0, 1) : COMMANDS) {
      parser.addSubcommand(name, subcommand(name, client, console));
    }
    // A prompt that starts with @ is a prompt, not a file of arguments.
    return parser.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static Subcommand subcommand(String name, Client client, Console console) {
    return switch (name) {
      case "run" -> new RunCommand(client, console);
      case "watch" -> new WatchCommand(client, console);
      case "status" -> new StatusCommand(client, console);
      case "cancel" -> new CancelCommand(client, console);
      case "delete" -> new DeleteCommand(client, console);
      case "diff" -> new DiffCommand(client, console);
      case "approve" -> new ApproveCommand(client, console);
      case "invoke" -> new InvokeCommand(client, console);
      case "serve" -> new ServeCommand(client, console);
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static int fail(Console console, int code, String message) {
    console.say(Tone.ERROR, "offstage: " + message);
    return code;
  }
}
