package dev.offstage.sandbox;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import java.util.Arrays;

/** Writes a file through {@code exec} alone, for back ends that have nothing better. */
final class ExecFileWriter {
  /** As base64, this stays under Linux's 128 KiB for one variable. */
  private static final int PIECE_BYTES = 90 * 1024;

  private static final Script WRITE = Script.load(ExecFileWriter.class, "write-piece.sh");

  private ExecFileWriter() {}

  static void write(Sandbox sandbox, String path, byte[] content) {
    Command write =
        Command.of(Script.RUN)
            .withEnv(WRITE.variables())
            .withEnv("IN_PATH", Checks.withoutNul("path", path))
            .withEnv("IN_ATTEMPT", Ids.random());
    int from = 0;
    do {
      int to = Math.min(from + PIECE_BYTES, content.length);
      ExecResult result =
          sandbox.exec(
              write
                  .withEnv("IN_PIECE", Text.base64(Arrays.copyOfRange(content, from, to)))
                  .withEnv("IN_OFFSET", Integer.toString(from))
                  .withEnv("IN_LAST", to == content.length ? "1" : ""));
      if (!result.succeeded()) {
        throw new OffstageException(
            ErrorCode.UPSTREAM_REJECTED,
            "Could not write " + Text.quoted(path) + ": " + Text.cut(result.output().strip(), 500));
      }
      from = to;
    } while (from < content.length);
  }
}
