package dev.offstage.cli;

import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Print a script that completes commands and options.",
    footer = "%nIn ~/.bashrc or ~/.zshrc:  source <(offstage completion bash)")
final class CompletionCommand implements Subcommand {
  /** One script serves both. */
  enum ShellName {
    BASH,
    ZSH
  }

  @Parameters(paramLabel = "SHELL", description = "bash or zsh.")
  ShellName shell = ShellName.BASH;

  private final Invocation invocation;

  CompletionCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    String script = AutoComplete.bash("offstage", Commands.parser(Commands.NAMES, invocation));
    invocation.console().print(script);
    return ExitCodes.DONE;
  }
}
