package dev.offstage.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.service.AgentSnapshot;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.daytona.Daytona;
import dev.offstage.sandbox.daytona.DaytonaSandbox;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * From a start to the real Claude Code's first word, in a new sandbox from {@code offstage
 * snapshot}, against that CLI run bare. The stand-in makes a sandbox by copying the snapshot, which
 * is not timed.
 */
final class FirstTokenRow implements Row {
  private static final String WORD = "Ready.";

  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    rig.daytona.path(RealPrograms.path("npm"));
    RealPrograms.offlineNpm().forEach(rig.daytona::env);
    AgentSnapshot snapshot =
        new AgentSnapshot(
            "agents",
            List.of("claude"),
            new Environment(rig.settings()),
            () -> FakeDaytona.API_KEY);
    try {
      snapshot.make(System.err::println);
    } finally {
      snapshot.clearUp();
    }
    Daytona daytona =
        Daytona.withKey(FakeDaytona.API_KEY).withUrl(rig.daytona.url()).withSnapshot("agents");

    Samples ours = new Samples();
    Samples bare = new Samples();
    try (ScriptedModel model = ScriptedModel.start()) {
      model.when(request -> true, Step.say(WORD));
      Map<String, String> keys =
          Map.of("ANTHROPIC_API_KEY", "made-up", "ANTHROPIC_BASE_URL", model.url());
      for (int round = -rig.size(3, 0); round < rig.size(15, 1); round++) {
        DaytonaSandbox sandbox = daytona.create();
        sandbox.exec("true");
        double through = throughOffstage(rig.functions, sandbox.id(), keys);
        daytona.delete(sandbox.id());
        double alone = bare(rig, keys);
        if (round >= 0) {
          ours.add(through);
          bare.add(alone);
        }
      }
    }
    return List.of(
        Figure.of("Start to Claude Code's first token, with no install", ours.median(), "ms")
            .against(bare.median())
            .ratioAtMost(1.3));
  }

  private static double throughOffstage(
      Functions functions, String sandboxId, Map<String, String> keys) throws IOException {
    ObjectNode request =
        Json.object().put("provider", "claude").put("sandboxId", sandboxId).put("prompt", "Hello.");
    keys.forEach(request.putObject("runEnv")::put);
    long began = System.nanoTime();
    JsonNode page = functions.call(LambdaFunction.START, request);
    while (Functions.tokensOf(page).isEmpty()) {
      Rig.check(page.path("running").asBoolean(true), Json.text(page));
      page = functions.poll(page, 20);
      Rig.check(!Json.text(page).contains("Installing"), "The snapshot did not hold the CLI.");
    }
    return Samples.millisSince(began);
  }

  private static double bare(Rig rig, Map<String, String> keys) throws IOException {
    Path home = Files.createTempDirectory(rig.folder, "home");
    ProcessBuilder claude =
        RealPrograms.command(
            home,
            "claude",
            "-p",
            "--output-format",
            "stream-json",
            "--verbose",
            "--include-partial-messages",
            "--dangerously-skip-permissions");
    claude.environment().putAll(keys);
    claude
        .environment()
        .putAll(Map.of("IS_SANDBOX", "1", "CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC", "1"));
    claude.redirectInput(Files.writeString(home.resolve("prompt"), "Hello.").toFile());
    long began = System.nanoTime();
    Process process = claude.start();
    try {
      Rig.check(
          process.inputReader(UTF_8).lines().anyMatch(line -> line.contains("text_delta")),
          "The bare CLI said nothing.");
      return Samples.millisSince(began);
    } finally {
      process.destroyForcibly().onExit().join();
    }
  }
}
