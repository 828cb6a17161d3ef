package dev.offstage.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.Console;
import dev.offstage.internal.route.LambdaFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "End a turn and all of its processes, and print its phase.")
final class CancelCommand implements Subcommand {
  @Mixin Target target = new Target();

  @Option(names = "--json", description = "Print the cancel route's reply.")
  boolean json;

  private final Client client;
  private final Console console;

  CancelCommand(Client client, Console console) {
    this.client = client;
    this.console = console;
  }

  @Override
  public int run() {
    console.waitingFor("Cancelling");
    JsonNode reply = client.send(LambdaFunction.CANCEL, target.payload("cancel"));
    if (json) {
      console.printJson(reply);
    } else {
      console.print(reply.path("runPhase").asText() + "\n");
    }
    return Main.DONE;
  }
}
