package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.nothing;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tooLong;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.model.Step;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The table of agents by endings, each cell with the real CLI. Endings that take a minute or more
 * are replayed by {@code RecordedEndingsTest}.
 */
@Execution(ExecutionMode.CONCURRENT)
class EndingsRealIT {
  private static final String[] AGENTS = {"claude", "codex", "gemini", "goose", "opencode", "pi"};

  /** A dash is an ending that the agent does not have, or that takes it minutes. */
  private static final String TABLE =
      """
      ending   claude       codex        gemini       goose        opencode     pi
      cap      output_limit output_limit output_limit output_limit output_limit output_limit
      refusal  refused      refused      refused      refused      refused      refused
      bad_key  unauthorized unauthorized unauthorized unauthorized unauthorized unauthorized
      credit   rate_limited rate_limited -            rate_limited rate_limited rate_limited
      empty    error        error        error        error        error        error
      steps    step_limit   -            step_limit   step_limit   step_limit   -
      overflow -            -            context_full -            context_full -
      loop     -            -            error        -            error        -
      """;

  @TempDir Path scratch;

  static List<Arguments> cells() {
    List<Arguments> cells = new ArrayList<>();
    for (String[] row : TABLE.lines().skip(1).map(line -> line.split(" +")).toList()) {
      for (int i = 0; i < AGENTS.length; i++) {
        if (!row[i + 1].equals("-")) {
          cells.add(arguments(AGENTS[i], row[0], row[i + 1]));
        }
      }
    }
    return cells;
  }

  @ParameterizedTest(name = "{0}: {1} is {2}")
  @MethodSource("cells")
  void anEarlyStopFailsWithItsReason(String agent, String ending, String reason) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch)) {
      provoke(ending, bench);

      JsonNode started = bench.start(bench.session);
      // Nobody polls until it is over.
      await()
          .pollInterval(Duration.ofMillis(500))
          .atMost(Duration.ofMinutes(5))
          .until(bench.daytona.sandboxes().get(0)::pids, List::isEmpty);
      Turn turn = bench.follow(started).ended("failed");

      JsonNode status = bench.status();
      assertThat(status.path("stopReason").asText()).as("%s", status).isEqualTo(reason);
      assertThat(status.path("error").asText()).isEqualTo(turn.joined("end", "error"));
    }
  }

  private static void provoke(String ending, Bench bench) throws IOException {
    boolean gemini = bench.agent.equals("gemini");
    Step step =
        switch (ending) {
          case "cap" -> say("Alpha ", "Be").cutAtCap();
          case "refusal" -> say("Alpha").refused();
          // Words that say nothing, so that only the status can tell.
          case "bad_key" -> error(401, "No.");
          case "credit" -> Step.noCredit();
          case "empty" -> nothing();
          case "steps" -> limitSteps(bench);
          case "overflow" -> gemini ? shell("true").usage(1_048_570, 20) : tooLong();
          case "loop" -> gemini ? shell("true") : say("Alpha ", "Beta").endedAfter(1);
          default -> throw new IllegalArgumentException(ending);
        };
    bench.env.put("CLAUDE_CODE_MAX_RETRIES", "0").put("GOOSE_PROVIDER_SKIP_BACKOFF", "true");
    bench.model.play(step.always());
  }

  private static Step limitSteps(Bench bench) throws IOException {
    bench.env.put("CLAUDE_CODE_MAX_TURNS", "2").put("GOOSE_MAX_TURNS", "2");
    Bench.write(
        bench.repository.resolve(".gemini/settings.json"), "{\"model\":{\"maxSessionTurns\":2}}");
    Bench.write(bench.repository.resolve("opencode.json"), "{\"agent\":{\"build\":{\"steps\":2}}}");
    bench.model.when(
        request -> bench.agent.equals("opencode") && !bench.model.turns().isEmpty(),
        say("Forced."));
    return shell("true");
  }

  @ParameterizedTest
  @FieldSource("AGENTS")
  void aPromptThatIsTooLongDoesNotSpoilTheSession(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch)) {
      bench.model.when(request -> request.text().length() > 500_000, tooLong());
      bench.model.play(say("Done.").always());

      bench.run(bench.session.put("prompt", "word ".repeat(180_000))).ended("failed");
      assertThat(bench.status().path("stopReason").asText()).isEqualTo("context_full");

      // Some CLIs drop the prompt by themselves.
      Turn second = bench.run(bench.next("Go on."));
      if (!second.phase().equals("completed")) {
        assertThat(second.joined("notice", "message")).contains("given up");
        Turn third = bench.run(bench.next("Go on.")).ended("completed");
        assertThat(third.joined("notice", "message")).contains("starts afresh");
      }
    }
  }

  /** Claude Code does not wait that long, and fails at once. */
  @ParameterizedTest
  @FieldSource("AGENTS")
  void aWaitForTheQuotaIsNotSilent(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch)) {
      bench.model.play(error(429, "Later.").header("Retry-After", "7200").always());

      JsonNode page = bench.start(bench.session);
      Turn soFar;
      do {
        ObjectNode poll = Json.object().put("sessionId", "real").put("wait", 10);
        page = bench.functions.call(LambdaFunction.POLL, poll.set("cursor", page.get("cursor")));
        soFar = new Turn(page.get("events").valueStream().toList(), page.get("runPhase").asText());
      } while (soFar.all("notice").isEmpty() && page.get("running").asBoolean());

      if (agent.equals("claude")) {
        assertThat(bench.status().path("stopReason").asText()).isEqualTo("rate_limited");
      } else {
        assertThat(soFar.joined("notice", "message")).containsPattern("429|Later");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"codex", "opencode", "pi"})
  void aStreamThatIsCutInsideACallGivesEachWordOnce(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch)) {
      Step reply = say("Alpha ", "Beta.").andShell("true");
      bench.model.play(reply.droppedAfter(3), reply, say("Done."));

      Turn turn = bench.run(bench.session).ended("completed");

      assertThat(turn.joined("token", "text")).isEqualTo("Alpha Beta.Done.");
    }
  }

  @Test
  void openCodesCompactionLeavesTheAnswerAlone() throws Exception {
    try (Bench bench = Bench.aimedAtModel("opencode", scratch)) {
      bench.model.play(say("Answer.").usage(990_000, 20), say("Nudged."));

      Turn turn = bench.run(bench.session).ended("completed");

      assertThat(turn.joined("token", "text")).isEqualTo("Answer.");
      assertThat(turn.joined("notice", "message")).contains("Compacting");
    }
  }

  @Test
  void claudeSaysWhatItWaitsForAndWhichServerFailed() throws Exception {
    try (Bench bench = Bench.aimedAtModel("claude", scratch)) {
      Bench.write(
          bench.repository.resolve(".mcp.json"),
          "{\"mcpServers\":{\"db\":{\"command\":\"/bin/false\"}}}");
      // The build lasts until the answer is in the log.
      String build =
          "until grep -q '\"type\":\"result\"' \"$OFFSTAGE_TURN_DIR/log\"; do sleep 0.2; done";
      bench.model.play(
          tool("Bash", Map.of("command", build, "description", "Build", "run_in_background", true)),
          say("Building."),
          say("Built."));

      Turn turn = bench.run(bench.session).ended("completed");

      assertThat(turn.joined("notice", "message"))
          .contains("db failed to start", "background: Build");
      assertThat(bench.status().path("text").asText()).isEqualTo("Built.");
    }
  }
}
