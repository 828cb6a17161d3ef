package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process whose two output streams go to files. */
record Running(Process process, Path stdoutFile, Path stderrFile) {
  static final Duration PATIENCE = Duration.ofMinutes(2);

  /** How a process ended. */
  record Result(int exitCode, String stdout, String stderr) {
    Result succeeded() {
      assertThat(exitCode).as(stdout + stderr).isZero();
      return this;
    }

    Result failed() {
      assertThat(exitCode).as(stdout + stderr).isOne();
      return this;
    }

    JsonNode json() throws IOException {
      return Json.parse(stdout);
    }

    List<JsonNode> jsonLines() throws IOException {
      List<JsonNode> values = new ArrayList<>();
      for (String line : stdout.lines().toList()) {
        values.add(Json.parse(line));
      }
      return values;
    }
  }

  static Running start(ProcessBuilder builder, Path scratch, byte[] stdin) throws IOException {
    Path streams = Files.createTempDirectory(scratch, "streams");
    Path out = streams.resolve("out");
    Path err = streams.resolve("err");
    builder.redirectInput(Files.write(streams.resolve("in"), stdin).toFile());
    return new Running(
        builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
  }

  String stdout() throws IOException {
    return new String(Files.readAllBytes(stdoutFile), UTF_8);
  }

  String stderr() throws IOException {
    return new String(Files.readAllBytes(stderrFile), UTF_8);
  }

  void awaitStdout(String text) {
    await().atMost(PATIENCE).until(() -> !process.isAlive() || stdout().contains(text));
    assertThat(stdoutFile).content(UTF_8).contains(text);
  }

  Result finish() throws IOException, InterruptedException {
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      process.destroyForcibly();
      throw new AssertionError("It did not end: " + stdout() + stderr());
    }
    return new Result(process.exitValue(), stdout(), stderr());
  }
}
