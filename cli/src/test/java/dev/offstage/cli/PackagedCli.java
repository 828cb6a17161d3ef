package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.client.Workbench;
import dev.offstage.internal.util.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The jar, copied out of the checkout, in a home of its own and under the C locale. */
final class PackagedCli {
  private final Path scratch;
  private final Path jar;
  private final Workbench machine;

  PackagedCli(Path scratch) throws IOException {
    this.scratch = scratch.toRealPath();
    jar =
        Files.copy(
            Path.of(System.getProperty("offstage.root"), "cli/target/offstage.jar"),
            scratch.resolve("a copy.jar"));
    machine = new Workbench(scratch);
  }

  Map<String, String> environment() {
    return machine.environment();
  }

  /** The folder in which commands run. */
  Path folder() {
    return machine.folder();
  }

  void fakeClaude(String body) throws IOException {
    machine.fakeClaude(body);
  }

  Running.Result run(String... arguments) throws IOException, InterruptedException {
    return start(arguments).finish();
  }

  Running.Result feed(String stdin, String... arguments) throws IOException, InterruptedException {
    return Running.start(shell("exec " + command(arguments)), scratch, stdin.getBytes(UTF_8))
        .finish();
  }

  Running start(String... arguments) throws IOException {
    return startScript("exec " + command(arguments));
  }

  /** Runs a shell script, in which {@link #command} may stand. */
  Running startScript(String script) throws IOException {
    return Running.start(shell(script), scratch, new byte[0]);
  }

  String command(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return Stream.concat(
            Stream.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", jar.toString()),
            Stream.of(arguments))
        .map(Shell::quote)
        .collect(Collectors.joining(" "));
  }

  /** By way of a file, so that this JVM's own locale cannot change an argument. */
  private ProcessBuilder shell(String script) throws IOException {
    Path file = Files.writeString(Files.createTempFile(scratch, "command", ".sh"), script + "\n");
    ProcessBuilder builder =
        new ProcessBuilder("/bin/sh", file.toString()).directory(folder().toFile());
    builder.environment().clear();
    builder.environment().putAll(environment());
    return builder;
  }
}
