package dev.offstage.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.flags.Target;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.client.SessionHandle;
import dev.offstage.internal.util.Json;
import dev.offstage.session.Cancellation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "End a turn and all of its processes, and print its phase.")
final class CancelCommand implements Subcommand {
  @Mixin Target target = new Target();

  @Option(names = "--json", description = "Print the cancel route's reply.")
  boolean json;

  private final Invocation invocation;

  CancelCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    console.waitingFor("Cancelling");
    SessionHandle session = invocation.session(target.sessionId);
    Cancellation result =
        target.turnId == null ? session.cancel() : session.turn(target.turnId).cancel();
    String phase = result.runPhase().wireName();
    if (json) {
      ObjectNode reply = Json.object().put("sessionId", session.id());
      console.printJson(Json.putIfPresent(reply, "turnId", result.turnId()).put("runPhase", phase));
    } else {
      console.print(phase + "\n");
    }
    return ExitCodes.DONE;
  }
}
