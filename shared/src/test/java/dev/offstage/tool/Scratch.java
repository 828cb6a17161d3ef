package dev.offstage.tool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Shell;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * A local sandbox with a folder "work" to use as cwd, which notes the commands that it is given.
 * The system property offstage.tools.path runs them with another PATH, such as BusyBox's tools.
 */
final class Scratch implements Sandbox {
  final Path work;
  final List<Command> commands = new CopyOnWriteArrayList<>();
  String path = System.getProperty("offstage.tools.path");
  private final LocalSandbox local;

  Scratch(Path root) throws IOException {
    local = LocalSandbox.of(root.resolve("box"), root.resolve("state"));
    work = Files.createDirectories(Path.of(local.workingDirectory(), "work"));
  }

  static ObjectNode input(Object... namesAndValues) {
    ObjectNode input = Json.object();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      String name = (String) namesAndValues[i];
      Object value = namesAndValues[i + 1];
      if (value instanceof Integer number) {
        input.put(name, number);
      } else if (value instanceof Boolean flag) {
        input.put(name, flag);
      } else {
        input.put(name, (String) value);
      }
    }
    return input;
  }

  static Command recordBaseline(String cwd, String folder) {
    String script = Script.load(Scratch.class, "/dev/offstage/internal/git/baseline.sh").text();
    String call = "cd " + Shell.quote(cwd) + " && record_baseline \"$HOME/" + folder + "\"";
    return Command.of(Script.RUN).withEnv("IN_SCRIPT", script + call);
  }

  Workspace safe() {
    return Workspace.of(this).withCwd("work");
  }

  Workspace open() {
    return safe().withPermissions(Permissions.ALL);
  }

  /** Sets something up in the work folder, and returns what that printed. */
  String sh(String script) {
    ExecResult result =
        local.exec(
            Command.of("set -e; cd work\n" + script)
                .withEnv(Map.of("GIT_AUTHOR_NAME", "t", "GIT_COMMITTER_NAME", "t"))
                .withEnv("EMAIL", "t@example.invalid")
                .withTimeout(Duration.ofMinutes(5)));
    assertThat(result.exitCode()).as(result.output()).isZero();
    return result.output();
  }

  void write(String name, String text) throws IOException {
    write(name, text.getBytes(UTF_8));
  }

  void write(String name, byte[] bytes) throws IOException {
    Files.createDirectories(work.resolve(name).getParent());
    Files.write(work.resolve(name), bytes);
  }

  /** The content of every file in the sandbox's folder, git's own included. */
  Map<Path, Integer> contents() throws IOException {
    Map<Path, Integer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(work.getParent())) {
      for (Path file : files.toList()) {
        contents.put(
            file, Files.isRegularFile(file) ? Arrays.hashCode(Files.readAllBytes(file)) : 0);
      }
    }
    return contents;
  }

  @Override
  public ExecResult exec(Command command) {
    commands.add(command);
    return local.exec(path == null ? command : command.withEnv("PATH", path));
  }

  @Override
  public String type() {
    return "scratch";
  }

  @Override
  public String workingDirectory() {
    throw new AssertionError("This would cost a request.");
  }

  @Override
  public byte[] readFile(String file) {
    throw new AssertionError("This would fetch a whole file.");
  }

  @Override
  public void stop() {}
}
