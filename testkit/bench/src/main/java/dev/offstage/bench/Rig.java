package dev.offstage.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** What one row runs on: the stand-ins, the handlers aimed at them, and a scratch folder. */
final class Rig implements AutoCloseable {
  /** Stands where Claude Code would: prints a log, and then may stay alive in silence. */
  private static final String REPLAYER =
      """
      #!/bin/sh
      [ "$1" != --version ] || exec echo 999.0.0
      cat "$BENCH_LOG"
      [ -z "$BENCH_STAY" ] || exec sleep 3600
      """;

  interface StartFunction {
    JsonNode start(JsonNode request) throws IOException;
  }

  final Traffic traffic = new Traffic();
  final FakeDaytona daytona = FakeDaytona.start(traffic);
  final FakeAws aws = FakeAws.start(traffic);
  final Path folder = Files.createTempDirectory("offstage-bench");
  final Functions functions;
  private final boolean quick;

  /** Or Ctrl-C would leave the sandboxes' processes running. */
  private final Thread onInterrupt = new Thread(this::clearUp);

  Rig(boolean quick) throws IOException {
    this.quick = quick;
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    traffic.logging(false);
    Path programs = Files.createDirectory(folder.resolve("bin"));
    install("claude", REPLAYER);
    daytona.path(SystemTools.folder() + ":" + programs).createTime(Duration.ZERO);
    functions = new Functions(settings());
  }

  boolean isQuick() {
    return quick;
  }

  /** Puts a script on the sandboxes' PATH. */
  void install(String name, String script) throws IOException {
    Files.setPosixFilePermissions(
        Files.writeString(folder.resolve("bin").resolve(name), script),
        PosixFilePermissions.fromString("rwx------"));
  }

  /**
   * A folder with these classes and those nested in them, for a JVM that must not have the rest of
   * ours.
   */
  Path copyOf(Class<?>... classes) throws IOException {
    Path copies = Files.createTempDirectory(folder, "classes");
    for (Class<?> type :
        Stream.of(classes).flatMap(each -> Stream.of(each.getNestMembers())).toList()) {
      String name = type.getName().replace('.', '/') + ".class";
      Files.createDirectories(copies.resolve(name).getParent());
      try (InputStream bytes = Objects.requireNonNull(type.getResourceAsStream("/" + name))) {
        Files.copy(bytes, copies.resolve(name));
      }
    }
    return copies;
  }

  /** The size to use: the real one, or the one for {@code --quick}. */
  int size(int full, int whenQuick) {
    return quick ? whenQuick : full;
  }

  /** The whole environment of a function that is aimed at the stand-ins. */
  Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(daytona.settings());
    settings.putAll(aws.environment());
    settings.put("HOME", folder.toString());
    settings.put("PATH", SystemTools.folder().toString());
    return settings;
  }

  /** A Claude turn that has printed this much and is still running, polled up to its last byte. */
  LiveTurn liveTurn(long logBytes) throws IOException, InterruptedException {
    return new LiveTurn(functions, replay(ClaudeLog.unfinished(logBytes), true));
  }

  /** The reply to the start of a Claude turn, once that has printed the whole of {@code log}. */
  JsonNode replay(byte[] log, boolean stay) throws IOException, InterruptedException {
    return replay(log, stay, request -> functions.call(LambdaFunction.START, request));
  }

  JsonNode replay(byte[] log, boolean stay, StartFunction function)
      throws IOException, InterruptedException {
    Path file = Files.write(Files.createTempFile(folder, "log", ".jsonl"), log);
    ObjectNode request = Json.object().put("provider", "claude").put("prompt", "replay");
    request
        .putObject("env")
        .put("ANTHROPIC_API_KEY", "made-up")
        .put("BENCH_LOG", file.toString())
        .put("BENCH_STAY", stay ? "1" : "");
    JsonNode start = function.start(request);
    Path output = Path.of(start.path("outputFile").asText());
    long began = System.nanoTime();
    while (stay ? Files.size(output) <= log.length : !Files.exists(output.resolveSibling("exit"))) {
      check(Samples.millisSince(began) < 60_000, "The log was not replayed within a minute.");
      Thread.sleep(10);
    }
    Files.delete(file);
    return start;
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(onInterrupt);
    clearUp();
  }

  private void clearUp() {
    daytona.close();
    aws.close();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
