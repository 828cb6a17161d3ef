package dev.offstage.cli;

import dev.offstage.cli.support.Invocation;
import java.util.List;
import picocli.CommandLine;

/** Every command, in the order of the help. */
final class Commands {
  static final List<String> NAMES =
      List.of(
          "run",
          "exec",
          "watch",
          "status",
          "list",
          "turns",
          "approve",
          "cancel",
          "diff",
          "push",
          "delete",
          "ui",
          "mcp",
          "doctor",
          "snapshot",
          "invoke",
          "serve",
          "completion",
          "help");

  private Commands() {}

  /** Reading annotations is much of a start, so a caller names only the commands that it needs. */
  static CommandLine parser(List<String> names, Invocation invocation) {
    CommandLine parser = new CommandLine(new Main());
    names.forEach(name -> parser.addSubcommand(name, named(name, invocation)));
    // A prompt that starts with @ is a prompt, not a file of arguments.
    return parser.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static Subcommand named(String name, Invocation invocation) {
    return switch (name) {
      case "run" -> new RunCommand(invocation);
      case "exec" -> new ExecCommand(invocation);
      case "watch" -> new WatchCommand(invocation);
      case "status" -> new StatusCommand(invocation);
      case "list" -> new ListCommand(invocation);
      case "turns" -> new TurnsCommand(invocation);
      case "approve" -> new ApproveCommand(invocation);
      case "cancel" -> new CancelCommand(invocation);
      case "diff" -> new DiffCommand(invocation);
      case "push" -> new PushCommand(invocation);
      case "delete" -> new DeleteCommand(invocation);
      case "ui" -> new UiCommand(invocation);
      case "mcp" -> new McpCommand(invocation);
      case "doctor" -> new DoctorCommand(invocation);
      case "snapshot" -> new SnapshotCommand(invocation);
      case "invoke" -> new InvokeCommand(invocation);
      case "serve" -> new ServeCommand(invocation);
      case "completion" -> new CompletionCommand(invocation);
      case "help" -> new HelpCommand(invocation);
      default -> throw new IllegalArgumentException(name);
    };
  }
}
