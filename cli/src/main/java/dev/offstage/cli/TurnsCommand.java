package dev.offstage.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.flags.IdConverter;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Prefixes;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.view.Table;
import dev.offstage.session.TurnSummary;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List a session's turns, oldest first.")
final class TurnsCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The session.")
  String sessionId = "";

  @Option(names = "--json", description = "Print each turn as a line of JSON.")
  boolean json;

  private final Invocation invocation;

  TurnsCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    console.waitingFor("Listing");
    List<ObjectNode> turns =
        Prefixes.inSession(
            invocation, sessionId, session -> session.turns().map(TurnSummary::toJson).toList());
    if (json) {
      turns.forEach(console::printJson);
    } else if (turns.isEmpty()) {
      console.say(Tone.QUIET, "The session has had no turn.");
    } else {
      console.print(
          new Table(turns)
              .column("TURN", "turnId")
              .column("PHASE", "runPhase")
              .column("REASON", "stopReason")
              .time("STARTED", "startedAt")
              .column("TOKENS", TurnsCommand::tokens)
              .column("COST", TurnsCommand::cost)
              .task()
              .text());
    }
    return ExitCodes.DONE;
  }

  private static String tokens(JsonNode turn) {
    JsonNode usage = turn.path("usage");
    return usage.isObject()
        ? String.valueOf(usage.path("inputTokens").asLong() + usage.path("outputTokens").asLong())
        : "";
  }

  private static String cost(JsonNode turn) {
    JsonNode cost = turn.path("usage").path("costUsd");
    return cost.isNumber() ? String.format(Locale.ROOT, "$%.4f", cost.asDouble()) : "";
  }
}
