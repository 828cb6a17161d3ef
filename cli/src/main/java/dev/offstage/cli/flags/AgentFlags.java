package dev.offstage.cli.flags;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Invocation;
import dev.offstage.internal.schema.OutputSchema;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that hold for one turn of an agent. */
public final class AgentFlags {
  @Option(names = "--fresh", description = "Start a new conversation in the same folder.")
  boolean fresh;

  @Option(names = "--effort", paramLabel = "E", description = "low, medium or high.")
  @Nullable Effort effort;

  @Option(
      names = "--budget-usd",
      paramLabel = "USD",
      description = "End the turn once it has cost this much.")
  @Nullable Double usd;

  @Option(
      names = "--budget-tokens",
      paramLabel = "N",
      description = "End it once it has used this many tokens, in and out.")
  @Nullable Long tokens;

  @Option(
      names = "--budget-tool-calls",
      paramLabel = "N",
      description = "Let this many tool calls run, and end it at the next.")
  @Nullable Integer toolCalls;

  @Option(
      names = "--output-schema",
      paramLabel = "FILE",
      description = "A JSON Schema for the answer, which then is all that stdout has.")
  @Nullable String outputSchema;

  @Option(
      names = "--file",
      paramLabel = "[PATH=]FILE",
      description =
          "A file of yours to put in the agent's folder. An image is also shown to the model. Repeatable.")
  List<String> files = new ArrayList<>();

  public boolean wantsOutput() {
    return outputSchema != null;
  }

  public TurnOptions.Builder addTo(TurnOptions.Builder options, Invocation invocation) {
    Budget budget = usd == null ? Budget.none() : Budget.none().withUsd(usd);
    budget = tokens == null ? budget : budget.withTokens(tokens);
    budget = toolCalls == null ? budget : budget.withToolCalls(toolCalls);
    if (outputSchema != null) {
      JsonNode schema = Inputs.json(invocation, "--output-schema", outputSchema);
      OutputSchema.check(schema);
      options.outputSchema(schema);
    }
    return options
        .fresh(fresh)
        .effort(effort)
        .budget(budget)
        .files(files.stream().map(entry -> file(invocation, entry)).toList());
  }

  /** A file from under the current folder keeps its place; any other goes in by its name. */
  private static TurnFile file(Invocation invocation, String entry) {
    int equals = Files.exists(invocation.pathOf(entry)) ? -1 : entry.indexOf('=');
    String source = entry.substring(equals + 1);
    byte[] content = Inputs.file(invocation, "--file", source);
    if (equals >= 0) {
      return TurnFile.ofBytes(entry.substring(0, equals), content);
    }
    String whole = invocation.absolute(source);
    String here = invocation.absolute(".") + "/";
    int start = whole.startsWith(here) ? here.length() : whole.lastIndexOf('/') + 1;
    return TurnFile.ofBytes(whole.substring(start), content);
  }
}
