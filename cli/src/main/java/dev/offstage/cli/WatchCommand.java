package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.session.PollOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Replay a turn, then follow it.")
final class WatchCommand implements Subcommand {
  @Mixin Target target = new Target();

  @Option(names = "--json", description = "Print each event as a line of JSON.")
  boolean json;

  private final Client client;
  private final Console console;

  WatchCommand(Client client, Console console) {
    this.client = client;
    this.console = console;
  }

  @Override
  public int run() {
    Detachment detachment = new Detachment(console, target.sessionId);
    detachment.turnHasStarted();
    console.waitingFor("Waiting");
    Follower follower = new Follower(client, console, target.sessionId, json);
    return detachment.during(() -> follower.follow(target.turnId, PollOptions.START, true));
  }
}
