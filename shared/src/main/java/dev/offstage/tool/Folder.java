package dev.offstage.tool;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;

/**
 * Where the tools' scripts run: this is the Java half of {@code paths.sh}.
 *
 * @param guarded whether paths must stay inside {@code cwd}, and changes need an approval
 */
record Folder(Sandbox sandbox, String cwd, boolean guarded) {
  /** The exit code of a script that refused a path; its output is the reason. */
  static final int BLOCKED = 77;

  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final String DATA_FOLLOWS = "data:\n";
  private static final Script CHECK = Script.load(Folder.class, "check.sh");

  Command command(Script script) {
    return Command.of(Script.RUN)
        .withEnv(script.variables())
        .withEnv("IN_CWD", cwd)
        .withEnv("IN_GUARDED", guarded ? "1" : "")
        .withTimeout(TIMEOUT);
  }

  /** A command that works on one path, and does no harm if it runs twice. */
  Command command(Script script, String path) {
    return command(script).withEnv("IN_PATH", path).asRepeatable();
  }

  Optional<String> whyBlocked(String tool, String path) {
    if (!guarded) {
      return Optional.empty();
    }
    ExecResult result = sandbox.exec(command(CHECK, path));
    return result.exitCode() == BLOCKED
        ? Optional.of(failure(tool, path, result).output())
        : Optional.empty();
  }

  Optional<String> whyChangeIsBlocked(String tool, String path) {
    return guarded
        ? Optional.of(
            "Blocked: %s of %s did not run, because changing a file needs approval."
                .formatted(tool, Text.quoted(path)))
        : Optional.empty();
  }

  /** Words a script's failure for the model. */
  static ToolResult failure(String tool, String path, ExecResult result) {
    String said = Text.cut(result.output().strip(), 1000);
    if (result.timedOut()) {
      return ToolResult.failure(
          "The %s of %s took too long. Ask for less.".formatted(tool, Text.quoted(path)));
    }
    if (result.exitCode() == BLOCKED) {
      return ToolResult.block("Blocked: %s did not run, because %s.".formatted(tool, said));
    }
    return ToolResult.failure("Cannot %s %s: %s".formatted(tool, Text.quoted(path), said));
  }

  /** The bytes that a script gave to {@code send_data}. */
  static byte[] data(ExecResult result) {
    int start = result.output().indexOf(DATA_FOLLOWS);
    try {
      if (start >= 0) {
        return Base64.getMimeDecoder()
            .decode(result.output().substring(start + DATA_FOLLOWS.length()));
      }
    } catch (IllegalArgumentException damaged) {
      // Reported below, with what was sent instead.
    }
    throw new OffstageException(
        ErrorCode.UPSTREAM_UNAVAILABLE,
        "The sandbox sent " + Text.quoted(result.output()) + " instead of data. Try again.");
  }
}
