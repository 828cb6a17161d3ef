package dev.offstage.cli;

import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.service.NewTurn;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import dev.offstage.session.TurnOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that hold for one turn. */
final class TurnFlags {
  private static final Pattern TIME = Pattern.compile("(\\d{1,9})([smh]?)");

  @Option(
      names = "--turn",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The turn's id. The same ids and prompt again show the same turn.")
  @Nullable String turnId;

  @Option(
      names = "--env",
      paramLabel = "NAME[=VALUE]",
      description =
          "A variable for this turn. NAME alone passes yours on, unseen by ps. Repeatable.")
  List<String> env = new ArrayList<>();

  @Option(
      names = "--secret",
      paramLabel = "NAME",
      description = "A shareable entry of OFFSTAGE_SECRET, for this turn. Repeatable.")
  List<String> secrets = new ArrayList<>();

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "The turn's limit: seconds, or such as 15m or 2h. By default 1h, at most 24h.")
  @Nullable String timeout;

  /** The agent's own keys and endpoints go with it, and nothing else unless it was named. */
  NewTurn toTurn(String prompt, Agent agent, @Nullable String defaultId) {
    Map<String, String> variables = new HashMap<>();
    Stream.concat(agent.keyVariables().stream(), agent.endpointVariables().stream())
        .forEach(
            name ->
                NativeText.variable(name)
                    .filter(value -> !value.isEmpty())
                    .ifPresent(value -> variables.put(name, value)));
    env.forEach(entry -> addVariable(variables, entry));
    TurnOptions.Builder options =
        TurnOptions.builder().turnId(turnId == null ? defaultId : turnId).env(variables);
    if (timeout != null) {
      options.timeout(parseTime(timeout));
    }
    return new NewTurn(prompt, options.build(), secrets);
  }

  private static void addVariable(Map<String, String> variables, String entry) {
    int equals = entry.indexOf('=');
    String name = equals < 0 ? entry : entry.substring(0, equals);
    // The entry is not repeated: what stands in place of a name is often the key itself.
    if (!Shell.isIdentifier(name)) {
      throw Failure.badUsage(
          "--env takes NAME or NAME=VALUE, with a name of letters, digits and _.");
    }
    Optional<String> value =
        equals < 0 ? NativeText.variable(name) : Optional.of(entry.substring(equals + 1));
    variables.put(
        name,
        value.orElseThrow(
            () ->
                Failure.badUsage(
                    "--env names a variable that is not set. Export it, or give NAME=VALUE.")));
  }

  static Duration parseTime(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw Failure.badUsage(
          "--timeout " + Text.quoted(text) + " is not a time such as 90, 15m or 2h.");
    }
    long count = Long.parseLong(time.group(1));
    return switch (time.group(2)) {
      case "h" -> Duration.ofHours(count);
      case "m" -> Duration.ofMinutes(count);
      default -> Duration.ofSeconds(count);
    };
  }
}
