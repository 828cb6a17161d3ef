package dev.offstage.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A user's machine: a home, a project, and a PATH on which an agent's CLI can be faked. */
public final class Workbench {
  private final Path root;
  private final Path programs;
  private final Path folder;
  private final Map<String, String> environment = new HashMap<>();

  public Workbench(Path scratch) throws IOException {
    root = scratch.toRealPath();
    programs = Files.createDirectory(root.resolve("bin"));
    folder = Files.createDirectory(root.resolve("my project"));
    environment.put("PATH", programs + ":" + SystemTools.folder());
    environment.put("HOME", Files.createDirectory(root.resolve("home")).toString());
    environment.put("OFFSTAGE_HOME", root.resolve("state").toString());
    environment.put("AWS_EC2_METADATA_DISABLED", "true");
    environment.put("LC_ALL", "C");
  }

  public Path root() {
    return root;
  }

  public Path folder() {
    return folder;
  }

  public Map<String, String> environment() {
    return environment;
  }

  /** Puts a script on the PATH as {@code claude}. It ends its turn well once the body has run. */
  public void fakeClaude(String body) throws IOException {
    install(
        "claude",
        """
        [ "$1" != --version ] || exec echo 999.0.0
        echo '{"type":"system","subtype":"init","session_id":"c1"}'
        %s
        echo '{"type":"result","subtype":"success","is_error":false,"result":"done",\
        "total_cost_usd":0.0008,"usage":{"input_tokens":10,"output_tokens":2}}'
        """
            .formatted(body));
  }

  public Path install(String name, String script) throws IOException {
    Path program = Files.writeString(programs.resolve(name), "#!/bin/sh\n" + script + "\n");
    assertThat(program.toFile().setExecutable(true)).isTrue();
    return program;
  }

  /** Makes the project a repository whose main branch holds an empty {@code a.txt}. */
  public String commit() throws IOException, InterruptedException {
    sh(
        "git init -q -b main && : >a.txt && git add . && git -c user.name=t -c user.email=t@t commit -qm one");
    return folder.toString();
  }

  /** Runs a script in the project, which must succeed, and gives what it printed. */
  public String sh(String script) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder("/bin/sh", "-ec", script).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed.strip();
  }
}
