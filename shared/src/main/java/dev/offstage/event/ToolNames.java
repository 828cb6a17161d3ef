package dev.offstage.event;

import dev.offstage.internal.util.Checks;
import java.util.Locale;

/** One name for each kind of tool, whichever agent called it. Unknown names pass through. */
public final class ToolNames {
  private ToolNames() {}

  /** The canonical name: {@code shell} for {@code Bash}, {@code run_shell_command} and the like. */
  public static String normalize(String name) {
    return switch (Checks.notNull("name", name).toLowerCase(Locale.ROOT)) {
      case "shell",
          "bash",
          "run_shell_command",
          "command_execution",
          "exec_command",
          "shell_command",
          "developer__shell" ->
          "shell";
      case "read", "read_file" -> "read";
      case "write", "write_file" -> "write";
      case "edit", "multiedit", "replace", "apply_patch", "file_change" -> "edit";
      case "glob", "find" -> "glob";
      case "grep", "grep_search", "search_file_content" -> "grep";
      case "task", "agent", "invoke_agent", "delegate" -> "task";
      case "todo", "todowrite", "write_todos", "todo_list", "todo__todo_write" -> "todo";
      case "fetch", "webfetch", "web_fetch" -> "fetch";
      default -> name;
    };
  }

  /** The name to show a person: {@code Bash} for {@code shell}. */
  public static String display(String name) {
    return switch (normalize(name)) {
      case "shell" -> "Bash";
      case "read" -> "Read";
      case "write" -> "Write";
      case "edit" -> "Edit";
      case "glob" -> "Glob";
      case "grep" -> "Grep";
      case "task" -> "Task";
      case "todo" -> "TodoWrite";
      case "fetch" -> "WebFetch";
      default -> name;
    };
  }
}
