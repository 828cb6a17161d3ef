package dev.offstage.tool;

import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;

/** Runs the bash tool's commands. The default is the sandbox's {@code exec}. */
@FunctionalInterface
public interface CommandExecutor {
  /** Runs the command's line in the sandbox's working directory, with the command's variables. */
  ExecResult exec(Command command);
}
