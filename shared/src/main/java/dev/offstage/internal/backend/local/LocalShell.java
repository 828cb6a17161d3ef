package dev.offstage.internal.backend.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.sandbox.ExecResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;

/** Runs one script in {@code /bin/sh}, in bounded time and memory. */
final class LocalShell {
  private static final int MAX_OUTPUT_BYTES = 16 << 20;

  /** A background child may hold the output open for ever, so its silence ends the wait. */
  private static final int QUIET_MILLIS = 1000;

  private LocalShell() {}

  static ExecResult run(String script, Duration timeout) {
    Process shell = start();
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Thread reader = new Thread(() -> exchange(shell, script, output), "offstage-local-shell");
    reader.setDaemon(true);
    reader.start();
    try {
      if (!shell.waitFor(NANOSECONDS.convert(timeout), NANOSECONDS)) {
        kill(shell);
        return ExecResult.timeout(output.toString(UTF_8));
      }
      for (int round = 0, seen = -1; round < 3 && output.size() > seen; round++) {
        seen = output.size();
        reader.join(QUIET_MILLIS);
      }
      return new ExecResult(shell.exitValue(), output.toString(UTF_8));
    } catch (InterruptedException e) {
      kill(shell);
      Thread.currentThread().interrupt();
      throw new OffstageException(ErrorCode.UPSTREAM_UNAVAILABLE, "The call was interrupted.", e);
    }
  }

  private static Process start() {
    ProcessBuilder builder = new ProcessBuilder("/bin/sh").redirectErrorStream(true);
    builder.environment().clear();
    try {
      return builder.start();
    } catch (IOException e) {
      throw FolderSandbox.failure("start", "/bin/sh", e);
    }
  }

  private static void exchange(Process shell, String script, ByteArrayOutputStream output) {
    try (OutputStream in = shell.getOutputStream()) {
      in.write(script.getBytes(UTF_8));
    } catch (IOException ignored) {
      // The shell left early; its output and exit code say why.
    }
    try (InputStream out = shell.getInputStream()) {
      byte[] buffer = new byte[64 * 1024];
      for (int count = out.read(buffer); count >= 0; count = out.read(buffer)) {
        output.write(buffer, 0, Math.min(count, MAX_OUTPUT_BYTES - output.size()));
      }
    } catch (IOException ignored) {
      // The JVM closes the pipe once the shell has gone; what came before is kept.
    }
  }

  private static void kill(Process shell) {
    List<ProcessHandle> children = shell.descendants().toList();
    shell.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
