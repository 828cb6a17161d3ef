package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.client.Client;
import dev.offstage.client.Workbench;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A {@link Workbench} on which the page and the MCP server run, and which ends what they start. */
public final class Workstation implements AutoCloseable {
  public final Path root;
  public final Path project;
  public final Map<String, String> environment;
  private final Workbench bench;
  private final List<Process> started = new ArrayList<>();

  public Workstation(Path scratch) throws IOException {
    bench = new Workbench(scratch);
    root = bench.root();
    project = bench.folder();
    environment = bench.environment();
  }

  public Client client() {
    return Client.builder().environment(environment).build();
  }

  /** Installs a {@code claude} that runs the script {@code agent.sh} in {@link #root}. */
  public void fakeClaude() throws IOException {
    bench.fakeClaude(". '" + root + "/agent.sh'");
    environment.put("ANTHROPIC_API_KEY", "sk-made-up-for-a-test");
  }

  /** Installs the pinned Claude Code, and aims it at a model. */
  public void realClaude(ScriptedModel model) {
    environment.put("PATH", RealPrograms.path("claude"));
    environment.put("ANTHROPIC_API_KEY", "sk-made-up-for-a-test");
    environment.put("ANTHROPIC_BASE_URL", model.url());
  }

  /** The words that run {@code offstage}. */
  public static List<String> offstage(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Stream<String> jvm =
        Stream.of(
            java,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return Stream.concat(jvm, Stream.of(arguments)).toList();
  }

  /** Starts a server, and gives the first line that it prints. */
  public String serve(Map<String, String> more, String... arguments) throws IOException {
    Running server = start(more, offstage(arguments));
    server.awaitStdout("\n");
    return server.stdout().lines().findFirst().orElseThrow();
  }

  /** Runs a program that must succeed, and gives its stdout. */
  public String run(Map<String, String> more, List<String> command)
      throws IOException, InterruptedException {
    return start(more, command).finish().succeeded().stdout();
  }

  public String sh(String script) throws IOException, InterruptedException {
    return bench.sh(script);
  }

  /** Runs one of the scripts in {@code src/test/js}, which fails if one of its assertions does. */
  public void node(String script, Map<String, String> more)
      throws IOException, InterruptedException {
    Path file = Path.of(System.getProperty("offstage.root"), "cli/src/test/js", script);
    String printed = run(more, List.of(RealPrograms.program("node").toString(), file.toString()));
    assertThat(printed).endsWith("passed\n");
  }

  private Running start(Map<String, String> more, List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(project.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    builder.environment().putAll(more);
    Running running = Running.start(builder, root, new byte[0]);
    started.add(running.process());
    return running;
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
    Client client = client();
    client.sessions().toList().forEach(listed -> client.session(listed.sessionId()).delete());
  }
}
