package dev.offstage.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.flags.Target;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.view.Banner;
import dev.offstage.cli.view.Detachment;
import dev.offstage.cli.view.Follower;
import dev.offstage.client.SessionHandle;
import dev.offstage.client.TurnHandle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Replay a turn, then follow it.")
final class WatchCommand implements Subcommand {
  @Mixin Target target = new Target();

  @Option(names = "--json", description = "Print each event as a line of JSON.")
  boolean json;

  private final Invocation invocation;

  WatchCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    invocation.console().waitingFor("Waiting");
    JsonNode status = target.status(invocation);
    SessionHandle session = invocation.session(status.path("sessionId").asText());
    if (!status.has("turnId")) {
      invocation.console().say(Tone.PLAIN, "Session " + session.id() + " has had no turn.");
      return ExitCodes.DONE;
    }
    Detachment detachment = new Detachment(invocation, session.id());
    detachment.turnHasStarted();
    return detachment.during(() -> show(session.turn(status.get("turnId").asText()), status));
  }

  private int show(TurnHandle turn, JsonNode status) {
    Banner banner = new Banner(invocation);
    banner.showIds(turn);
    boolean isCommand = banner.showTask(turn);
    Follower follower =
        new Follower(invocation, json ? Follower.Output.EVENTS : Follower.Output.TEXT);
    if (isCommand) {
      return follower.followCommand(turn);
    }
    banner.showAgent(status);
    return follower.followAgent(turn);
  }
}
