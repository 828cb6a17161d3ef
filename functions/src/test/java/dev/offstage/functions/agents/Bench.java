package dev.offstage.functions.agents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.model.ModelRequest;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One session with a real CLI: a Daytona stand-in, a scripted model and a git repository. */
final class Bench implements AutoCloseable {
  static final String KEY = "made-up-key-for-the-scripted-model";

  final String agent;
  final Path scratch;
  final Path repository;
  final ScriptedModel model = ScriptedModel.start();
  final FakeDaytona daytona = FakeDaytona.start();
  final Functions functions;

  /** The request that creates the session. */
  final ObjectNode session;

  final ObjectNode env;

  Bench(String agent, Path scratch) throws Exception {
    this.agent = agent;
    this.scratch = scratch;
    repository = Files.createDirectories(scratch.resolve("my repository"));
    daytona
        .path(RealPrograms.path(agent))
        .env("LANG", "C.UTF-8")
        .env("TMPDIR", Files.createDirectory(scratch.resolve("tmp")).toString())
        .env("AWS_EC2_METADATA_DISABLED", "true")
        .env("npm_config_offline", "true")
        .env("OPENCODE_DISABLE_MODELS_FETCH", "1");
    Map<String, String> settings = new HashMap<>(daytona.settings());
    settings.put("OFFSTAGE_SANDBOX", "daytona");
    settings.put("OFFSTAGE_HOME", scratch.resolve("index").toString());
    functions = new Functions(settings);
    session = next("Do the task.").put("provider", agent).put("cwd", repository.toString());
    env = session.putObject("env");
    write(repository.resolve("README"), "A repository.\n");
    git("init", "-q");
    commit();
  }

  /** A bench in a new folder, with the agent's usual model behind its usual variables. */
  static Bench aimedAtModel(String agent, Path parent) throws Exception {
    Dialect cli = Dialect.ALL.stream().filter(d -> d.agent().equals(agent)).findAny().orElseThrow();
    Bench bench = new Bench(agent, Files.createTempDirectory(parent, agent).toRealPath());
    bench.useVariablesOf(cli.provider());
    bench.session.put("model", cli.model());
    return bench;
  }

  /** Aims the agent at the model by a provider's usual two variables, and nothing else. */
  void useVariablesOf(String provider) {
    switch (provider) {
      case "openai" -> env.put("OPENAI_API_KEY", KEY).put("OPENAI_BASE_URL", model.url() + "/v1");
      case "google" -> env.put("GEMINI_API_KEY", KEY).put("GOOGLE_GEMINI_BASE_URL", model.url());
      default -> env.put("ANTHROPIC_API_KEY", KEY).put("ANTHROPIC_BASE_URL", model.url());
    }
  }

  /** The request for a later turn. A turn that hangs ends by its own time limit. */
  ObjectNode next(String prompt) {
    return Json.object().put("sessionId", "real").put("prompt", prompt).put("timeoutSeconds", 240);
  }

  JsonNode start(JsonNode request) throws IOException {
    return functions.call(LambdaFunction.START, request);
  }

  JsonNode status() throws IOException {
    ObjectNode request = Json.object().put("sessionId", "real").put("action", "status");
    return functions.call(LambdaFunction.POLL, request);
  }

  String patch() throws IOException {
    ObjectNode request = Json.object().put("sessionId", "real").put("action", "diff");
    return functions.call(LambdaFunction.TOOLS, request).get("diff").asText();
  }

  Turn run(JsonNode request) throws IOException {
    return follow(start(request));
  }

  Turn follow(JsonNode started) throws IOException {
    List<JsonNode> events = new ArrayList<>();
    JsonNode page = started;
    do {
      ObjectNode poll = Json.object().put("sessionId", "real").put("wait", 10);
      page = functions.call(LambdaFunction.POLL, poll.set("cursor", page.get("cursor")));
      page.get("events").forEach(events::add);
    } while (page.get("running").asBoolean());
    return new Turn(events, page.get("runPhase").asText());
  }

  ModelRequest lastRequest() {
    List<ModelRequest> turns = model.turns();
    return turns.get(turns.size() - 1);
  }

  void commit() throws Exception {
    git("add", "-A");
    git("-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-qm", "Files");
  }

  /** What differs from the last commit, ignored files included. */
  List<String> changes() throws Exception {
    return git("status", "--porcelain", "--ignored").lines().toList();
  }

  static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  private String git(String... arguments) throws Exception {
    ProcessBuilder git = new ProcessBuilder("git").directory(repository.toFile());
    git.command().addAll(List.of(arguments));
    git.environment().clear();
    git.environment().put("HOME", scratch.toString());
    Process process = git.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Override
  public void close() {
    daytona.close();
    model.close();
  }
}
