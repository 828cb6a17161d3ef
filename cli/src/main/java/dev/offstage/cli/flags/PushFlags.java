package dev.offstage.cli.flags;

import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.session.PushRequest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a push, whether it is a command of its own or the end of a run. */
public final class PushFlags {
  @Option(names = "--message", paramLabel = "TEXT", description = "The commit's message.")
  @Nullable String message;

  @Option(
      names = "--pull-request",
      paramLabel = "TITLE",
      description = "Open a pull request on GitHub, or find the one that is open.")
  @Nullable String title;

  @Option(names = "--body", paramLabel = "TEXT", description = "The pull request's description.")
  @Nullable String body;

  @Option(names = "--base", paramLabel = "BRANCH", description = "The branch that it is to join.")
  @Nullable String base;

  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      split = ",",
      description = "Paths to leave out of the commit. Repeatable.")
  List<String> exclude = new ArrayList<>();

  public boolean anyGiven() {
    return message != null || title != null || body != null || base != null || !exclude.isEmpty();
  }

  public PushRequest toRequest(Invocation invocation, String branch, VariableFlags variables) {
    if (title == null && (body != null || base != null)) {
      throw Failure.badUsage("--body and --base need --pull-request.");
    }
    PushRequest.Builder push =
        PushRequest.to(branch)
            .message(message)
            .exclude(exclude)
            .runEnv(variables.values(invocation))
            .secrets(variables.secrets);
    return (title == null ? push : push.pullRequest(title, body, base)).build();
  }
}
