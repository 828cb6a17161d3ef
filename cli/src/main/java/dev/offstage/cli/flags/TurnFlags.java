package dev.offstage.cli.flags;

import dev.offstage.cli.support.Invocation;
import dev.offstage.client.Task;
import dev.offstage.session.TurnOptions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of any turn, an agent's or a command's. */
public final class TurnFlags {
  @Option(
      names = "--turn",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The turn's id. The same ids and prompt again show the same turn.")
  @Nullable String turnId;

  @Mixin public VariableFlags variables = new VariableFlags();

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = TimeConverter.class,
      description =
          "The turn's limit: seconds, or such as 15m or 1h30m. By default 1h, at most 24h.")
  @Nullable Duration timeout;

  @Option(
      names = "--idle-timeout",
      paramLabel = "TIME",
      converter = TimeConverter.class,
      description = "End the turn if it writes nothing for this long.")
  @Nullable Duration idleTimeout;

  @Option(names = "--detach", description = "Print the session's id, and do not wait.")
  public boolean detach;

  @Option(
      names = "--json",
      description = "Print each event as a line of JSON; with --detach, the ids.")
  public boolean json;

  public TurnOptions.Builder toOptions(Invocation invocation) {
    TurnOptions.Builder options =
        TurnOptions.builder().turnId(turnId).env(variables.values(invocation));
    if (idleTimeout != null) {
      options.idleTimeout(idleTimeout);
    }
    return timeout == null ? options : options.timeout(timeout);
  }

  public Task completing(Task task, TurnOptions.Builder options) {
    return task.with(options.build()).withSecrets(variables.secrets);
  }
}
