package dev.offstage.cli;

import dev.offstage.cli.flags.IdConverter;
import dev.offstage.cli.flags.Inputs;
import dev.offstage.cli.flags.TurnFlags;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Mistakes;
import dev.offstage.cli.view.Banner;
import dev.offstage.cli.view.Detachment;
import dev.offstage.cli.view.Follower;
import dev.offstage.client.Task;
import dev.offstage.client.TurnHandle;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Run a command in a session's folder, as a turn, and show its output.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class ExecCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The session.")
  String sessionId = "";

  @Parameters(
      index = "1..*",
      arity = "1",
      paramLabel = "CMD",
      hideParamSyntax = true,
      description = "One argument for sh, or - to read stdin. No permissions apply to it.")
  List<String> words = new ArrayList<>();

  @Mixin TurnFlags flags = new TurnFlags();

  private final Invocation invocation;

  ExecCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    String command =
        Inputs.text(
            invocation,
            Mistakes.onlyArgument(words, "The command", "exec", sessionId),
            "The command");
    Task task =
        Failure.checkingUsage(
            () -> flags.completing(Task.command(command), flags.toOptions(invocation)));
    invocation.console().waitingFor("Starting");
    Detachment detachment = new Detachment(invocation, sessionId);
    return detachment.during(
        () -> {
          TurnHandle turn = invocation.session(sessionId).start(task);
          detachment.turnHasStarted();
          new Banner(invocation).showIds(turn);
          if (flags.detach) {
            return detachment.leave(turn, flags.json);
          }
          return new Follower(
                  invocation, flags.json ? Follower.Output.EVENTS : Follower.Output.TEXT)
              .followCommand(turn);
        });
  }
}
