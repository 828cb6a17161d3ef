package dev.offstage.cli.flags;

import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.internal.util.Shell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The variables that the user names for one turn or one push. */
public final class VariableFlags {
  @Option(
      names = "--env",
      paramLabel = "NAME[=VALUE]",
      description =
          "A variable for this command. NAME alone passes yours on, unseen by ps. Repeatable.")
  List<String> env = new ArrayList<>();

  @Option(
      names = "--secret",
      paramLabel = "NAME",
      description = "A shareable entry of the deployment's secret, for this command. Repeatable.")
  List<String> secrets = new ArrayList<>();

  public List<String> secrets() {
    return secrets;
  }

  public Map<String, String> values(Invocation invocation) {
    Map<String, String> variables = new HashMap<>();
    for (String entry : env) {
      int equals = entry.indexOf('=');
      String name = equals < 0 ? entry : entry.substring(0, equals);
      // The entry is not repeated: what stands in place of a name is often the key itself.
      if (!Shell.isIdentifier(name)) {
        throw Failure.badUsage(
            "--env takes NAME or NAME=VALUE, with a name of letters, digits and _.");
      }
      Optional<String> value =
          equals < 0 ? invocation.variable(name) : Optional.of(entry.substring(equals + 1));
      variables.put(
          name,
          value.orElseThrow(
              () ->
                  Failure.badUsage(
                      "--env names a variable that is not set. Export it, or give NAME=VALUE.")));
    }
    return variables;
  }
}
