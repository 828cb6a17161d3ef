package dev.offstage.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.view.Table;
import dev.offstage.client.Client;
import dev.offstage.client.SessionSummary;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "List the sessions, newest first. It wakes no sandbox.")
final class ListCommand implements Subcommand {
  /** Details cost a look into each session. */
  private static final int MAX_DETAILED = 200;

  @Option(names = "--json", description = "Print each session as a line of JSON.")
  boolean json;

  @Option(
      names = "--details",
      description =
          "Add each local session's folder and latest turn, as a table of up to 200 does anyway.")
  boolean details;

  private final Invocation invocation;

  ListCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    console.waitingFor("Listing");
    List<ObjectNode> sessions =
        sessions()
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

  private Stream<SessionSummary> sessions() {
    Client client = invocation.client();
    boolean inDetail =
        details
            || (!json
                && invocation.isLocal()
                && client.sessions().skip(MAX_DETAILED).findAny().isEmpty());
    return inDetail ? client.sessionsInDetail() : client.sessions();
  }
}
