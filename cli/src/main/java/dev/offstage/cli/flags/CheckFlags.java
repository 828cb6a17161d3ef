package dev.offstage.cli.flags;

import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.client.Check;
import dev.offstage.session.PushRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code run} does once the agent's turn has completed. */
public final class CheckFlags {
  @Option(
      names = "--check",
      paramLabel = "CMD",
      description =
          "A command, such as 'npm test', to run afterwards. Exit 0 means that it passed.")
  @Nullable String command;

  @Option(
      names = "--attempts",
      paramLabel = "N",
      description = "How many turns the agent gets to pass the check: 1 (the default) to 5.")
  @Nullable Integer attempts;

  @Option(
      names = "--push",
      paramLabel = "BRANCH",
      description = "Push the work to this branch of --repo, once any check has passed.")
  @Nullable String branch;

  @Mixin PushFlags push = new PushFlags();

  public Optional<Check> toCheck() {
    if (command == null && attempts != null) {
      throw Failure.badUsage("--attempts needs --check.");
    }
    return Optional.ofNullable(command)
        .map(line -> Check.of(line).attempts(attempts == null ? 1 : attempts));
  }

  public Optional<PushRequest> toPush(Invocation invocation, VariableFlags variables) {
    if (branch == null && push.anyGiven()) {
      throw Failure.badUsage(
          "--message, --pull-request, --body, --base and --exclude need --push BRANCH.");
    }
    return Optional.ofNullable(branch).map(name -> push.toRequest(invocation, name, variables));
  }
}
