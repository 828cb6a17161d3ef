package dev.offstage.internal.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.tool.Diff;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;

/** Reads what has changed since a baseline. */
public final class Diffs {
  private static final Script DIFF = Script.load(Diffs.class, "diff.sh");
  private static final Diff TOO_LARGE = new Diff("", true);
  private static final String PATCH_FOLLOWS = "patch:\n";
  private static final int NO_GIT = 80;
  private static final int NO_REPOSITORY = 81;
  private static final int MAX_ATTRIBUTE_BYTES = 120 * 1024;

  private Diffs() {}

  /**
   * One request, or two if a changed text file is not UTF-8.
   *
   * @param baselineFolder where {@code record_baseline} wrote, relative to the sandbox's home
   * @param maxBytes the most that the patch may take as a JSON string
   */
  public static Diff read(
      Sandbox sandbox, String cwd, String baselineFolder, int maxBytes, Duration timeout) {
    Deadline deadline = Deadline.after(timeout);
    Command command =
        Command.of(Script.RUN)
            .withEnv(DIFF.variables())
            .withEnv("IN_CWD", cwd)
            .withEnv("IN_BASELINE", baselineFolder)
            .withEnv("IN_MAX_BYTES", Integer.toString(maxBytes))
            .asRepeatable();
    byte[] patch = fetch(sandbox, command.withTimeout(timeout), cwd);
    if (patch.length <= maxBytes && !isUtf8(patch)) {
      // JSON cannot carry these bytes, but it can carry git's binary form of the same change.
      String attributes = binaryAttributes(patch);
      Command again = command.withEnv("IN_ATTRIBUTES", attributes);
      patch = fetch(sandbox, again.withTimeout(deadline.remaining()), cwd);
    }
    String text = new String(patch, UTF_8);
    if (patch.length > maxBytes || Text.endWithinJsonBytes(text, 0, maxBytes) < text.length()) {
      return TOO_LARGE;
    }
    if (!isUtf8(patch)) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "The diff holds bytes that are not UTF-8, in a link's target or in a file that changed"
              + " while it was read. Try again.");
    }
    return new Diff(text, false);
  }

  private static byte[] fetch(Sandbox sandbox, Command command, String cwd) {
    ExecResult result = sandbox.exec(command);
    int start = result.output().indexOf(PATCH_FOLLOWS);
    if (!result.succeeded() || start < 0) {
      throw failure(result, cwd);
    }
    try {
      return Base64.getMimeDecoder()
          .decode(result.output().substring(start + PATCH_FOLLOWS.length()));
    } catch (IllegalArgumentException e) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE, "The diff arrived damaged. Try again.", e);
    }
  }

  private static OffstageException failure(ExecResult result, String cwd) {
    if (result.timedOut()) {
      return new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "The diff took too long. Try again, or list large new files in .gitignore.");
    }
    return switch (result.exitCode()) {
      case NO_GIT ->
          new OffstageException(
              ErrorCode.UNSUPPORTED, "A diff needs git, which is not installed in the sandbox.");
      case NO_REPOSITORY ->
          new OffstageException(
              ErrorCode.UNSUPPORTED,
              "There is no diff: cwd "
                  + Text.quoted(cwd)
                  + " was not a git repository when the session began, or is one no longer."
                  + " Start a session in a repository or in an empty folder.");
      default ->
          new OffstageException(
              ErrorCode.UPSTREAM_REJECTED,
              "git could not make the diff: " + Text.cut(result.output().strip(), 1000));
    };
  }

  /** Lines of gitattributes that mark as binary each file whose part of the patch is not UTF-8. */
  private static String binaryAttributes(byte[] patch) {
    String attributes =
        Arrays.stream(new String(patch, ISO_8859_1).split("\n(?=diff --git )", -1))
            .filter(part -> !isUtf8(part.getBytes(ISO_8859_1)))
            .flatMap(part -> part.lines().takeWhile(line -> !line.startsWith("@@")))
            .filter(line -> line.matches("(--- \"?a|\\+\\+\\+ \"?b)/.*"))
            .map(line -> pattern(line.substring("--- ".length())) + " -diff\n")
            .distinct()
            .collect(Collectors.joining());
    return attributes.length() > MAX_ATTRIBUTE_BYTES ? "* -diff\n" : attributes;
  }

  /** Attributes take git's own quoting. A wildcard in a name becomes "any one character". */
  private static String pattern(String name) {
    String path =
        name.startsWith("\"")
            ? name.substring("\"a".length(), name.lastIndexOf('"'))
            : name.substring("a".length()).replace("\t", "");
    return '"' + path.replaceAll("\\\\\\\\|[*\\[]", "?") + '"';
  }

  private static boolean isUtf8(byte[] bytes) {
    return Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
  }
}
