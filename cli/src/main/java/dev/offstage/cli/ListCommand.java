package dev.offstage.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.view.Table;
import dev.offstage.client.SessionSummary;
import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "List the sessions, newest first. It wakes no sandbox.")
final class ListCommand implements Subcommand {
  @Option(names = "--json", description = "Print each session as a line of JSON.")
  boolean json;

  private final Invocation invocation;

  ListCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    console.waitingFor("Listing");
    List<ObjectNode> sessions =
        invocation
            .client()
            .sessions()
            .sorted(
                Comparator.comparing(
                        SessionSummary::createdAt, Comparator.nullsLast(Comparator.reverseOrder()))
                    .thenComparing(SessionSummary::sessionId))
            .map(SessionSummary::toJson)
            .toList();
    if (json) {
      sessions.forEach(console::printJson);
    } else if (sessions.isEmpty()) {
      console.say(
          Tone.QUIET,
          "There are no sessions.\n" + invocation.hints().line("Start one", "run", "hello"));
    } else {
      console.print(
          new Table(sessions)
              .column("SESSION", "sessionId")
              .column("AGENT", "provider")
              .time("CREATED", "createdAt")
              .column("SANDBOX", "sandboxState")
              .column("PHASE", "runPhase")
              .column("FOLDER", "cwd")
              .task()
              .text());
    }
    return ExitCodes.DONE;
  }
}
