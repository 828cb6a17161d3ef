package dev.offstage.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.EscapeFilter;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Show where a turn stands, and the agent's last message.")
final class StatusCommand implements Subcommand {
  @Mixin Target target = new Target();

  @Option(names = "--json", description = "Print the status route's reply.")
  boolean json;

  private final Client client;
  private final Console console;

  StatusCommand(Client client, Console console) {
    this.client = client;
    this.console = console;
  }

  @Override
  public int run() {
    console.waitingFor("Waiting");
    JsonNode status = client.send(LambdaFunction.POLL, target.payload("status"));
    if (json) {
      console.printJson(status);
    } else {
      console.print(describe(status));
    }
    return Main.DONE;
  }

  /** A line for each field, then the message. */
  static String describe(JsonNode status) {
    StringBuilder lines = new StringBuilder();
    for (Map.Entry<String, JsonNode> field : status.properties()) {
      JsonNode value = field.getValue();
      if (!field.getKey().equals("text")) {
        String shown = Escapes.label(value.isValueNode() ? value.asText() : Json.text(value));
        lines.append(String.format("%-10s %s", field.getKey() + ":", shown)).append('\n');
      }
    }
    String text = new EscapeFilter().filter(status.path("text").asText()).stripTrailing();
    return text.isEmpty() ? lines.toString() : lines + "\n" + text + "\n";
  }
}
