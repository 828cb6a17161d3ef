package dev.offstage.internal.git;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.List;

/**
 * The Java half of {@code changes.sh}, which compares a session's folder with its baseline.
 *
 * @param sessionFolder relative to the sandbox's home
 */
record WorkingTree(
    Sandbox sandbox, String sessionFolder, String cwd, Deadline deadline, Mask mask) {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(2);

  /** A script that had less time than this may only have been started late. */
  private static final Duration FAIR_TIME = Duration.ofSeconds(12);

  private static final int NOTHING_YET = 85;

  Command command(Script script) {
    return Command.of(Script.RUN)
        .withEnv(script.variables())
        .withEnv("IN_SESSION", sessionFolder)
        .withTimeout(deadline.cap(TIME_LIMIT))
        .asRepeatable();
  }

  /** Runs a script that ends in {@code report.sh}. */
  ChangeReport read(Script script, List<String> exclude, int maxBytes, String attributes) {
    Command command =
        command(script)
            .withEnv("IN_CWD", cwd)
            .withEnv(
                "IN_EXCLUDE",
                String.join("\n", exclude.stream().map(WorkingTree::pattern).toList()))
            .withEnv("IN_MAX_BYTES", Integer.toString(maxBytes))
            .withEnv("IN_ATTRIBUTES", attributes);
    ExecResult result = sandbox.exec(command);
    if (result.timedOut()) {
      throw tooSlow(command.timeout());
    }
    if (result.exitCode() == NOTHING_YET) {
      return new ChangeReport("changes:\npatch:\nend:");
    }
    if (!result.succeeded()) {
      throw failure(result);
    }
    return new ChangeReport(result.output());
  }

  /** Git gives up with 128, and a shell adds a signal's number to that. */
  static boolean wasKilled(ExecResult result) {
    return result.exitCode() > 128 || result.exitCode() < 0;
  }

  /** Git's own words, fit to be shown. */
  String words(ExecResult result) {
    return Text.cut(mask.apply(result.output().strip()), 1000);
  }

  /** In a file of patterns a # would begin a comment, and ./ would match nothing. */
  private static String pattern(String glob) {
    return glob.replaceFirst("^\\./", "/").replaceFirst("^#", "\\\\#");
  }

  private static OffstageException tooSlow(Duration allowed) {
    return allowed.compareTo(FAIR_TIME) < 0
        ? new OffstageException(
            ErrorCode.UPSTREAM_UNAVAILABLE, "The diff ran out of time. Try again.")
        : new OffstageException(
            ErrorCode.TOO_LARGE,
            "The changes could not be read in "
                + allowed.toSeconds()
                + " s. Name large or generated files in exclude, or in .gitignore.");
  }

  private OffstageException failure(ExecResult result) {
    if (wasKilled(result)) {
      return new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE, "The diff was killed. Try again.");
    }
    return switch (result.exitCode()) {
      case 80 ->
          new OffstageException(
              ErrorCode.UNSUPPORTED, "A diff needs git, which is not installed in the sandbox.");
      case 81 ->
          new OffstageException(
              ErrorCode.UNSUPPORTED,
              "There is no diff: cwd "
                  + Text.quoted(cwd)
                  + " was not a git repository when the session began, or has been moved."
                  + " Start a session in a repository or in an empty folder.");
      case 82 ->
          new OffstageException(
              ErrorCode.CONFLICT,
              "There is no diff yet: no turn has got as far as noting what cwd holds, so no agent"
                  + " has run. See why the last turn ended, and start another.");
      case 83 ->
          new OffstageException(
              ErrorCode.SESSION_CORRUPT,
              "The session's baseline is damaged, or is from a later version.");
      case 84 ->
          new OffstageException(
              ErrorCode.UNSUPPORTED,
              "There is no diff: git could not read cwd when the session began. " + words(result));
      case 86 ->
          new OffstageException(
              ErrorCode.CONFLICT,
              "The commit that this session cloned is not known, so there is nothing to push onto."
                  + " Take its diff instead.");
      case 87 ->
          new OffstageException(
              ErrorCode.CONFLICT,
              "The diff does not apply to the cloned commit, since setup had changed the same"
                  + " files. Name them in exclude. "
                  + words(result));
      case 88 ->
          new OffstageException(
              ErrorCode.CONFLICT,
              "A submodule is at a commit that its own remote lacks, so nobody could check the"
                  + " branch out. Push that commit first, or name the submodule in exclude: "
                  + words(result));
      default ->
          new OffstageException(
              ErrorCode.UPSTREAM_REJECTED, "git could not make the diff: " + words(result));
    };
  }
}
