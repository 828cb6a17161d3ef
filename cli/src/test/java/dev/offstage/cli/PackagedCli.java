package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Shell;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The jar, copied out of the checkout, in a home of its own and under the C locale. */
final class PackagedCli {
  private final Path scratch;
  private final Path jar;
  private final Path programs;
  private final Map<String, String> environment = new HashMap<>();
  private final Path folder;

  PackagedCli(Path scratch) throws IOException {
    this.scratch = scratch.toRealPath();
    jar =
        Files.copy(
            Path.of(System.getProperty("offstage.root"), "cli/target/offstage.jar"),
            scratch.resolve("a copy.jar"));
    programs = Files.createDirectory(this.scratch.resolve("bin"));
    folder = Files.createDirectory(this.scratch.resolve("my project"));
    environment.put("PATH", programs + ":" + SystemTools.folder());
    environment.put("HOME", Files.createDirectory(this.scratch.resolve("home")).toString());
    environment.put("OFFSTAGE_HOME", this.scratch.resolve("state").toString());
    environment.put("AWS_EC2_METADATA_DISABLED", "true");
    environment.put("LC_ALL", "C");
  }

  Map<String, String> environment() {
    return environment;
  }

  /** The folder in which commands run. */
  Path folder() {
    return folder;
  }

  /** Puts a script on the PATH as {@code claude}. It ends its turn well once the body has run. */
  void fakeClaude(String body) throws IOException {
    Path program = programs.resolve("claude");
    Files.writeString(
        program,
        """
        #!/bin/sh
        [ "$1" != --version ] || exec echo 999.0.0
        echo '{"type":"system","subtype":"init","session_id":"c1"}'
        %s
        echo '{"type":"result","subtype":"success","is_error":false,"result":"done"}'
        """
            .formatted(body));
    assertThat(program.toFile().setExecutable(true)).isTrue();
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
        new ProcessBuilder("/bin/sh", file.toString()).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    return builder;
  }
}
