package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.model.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a budget holds back, with nobody polling. */
final class Budgets {
  private static final List<String> WITH_TOKENS =
      List.of("claude", "codex", "gemini", "opencode", "pi");
  private static final List<String> WITH_USD = List.of("claude", "opencode", "pi");

  private Budgets() {}

  static void toolCalls(Bench bench, Dialect cli) throws Exception {
    signIn(bench, cli);
    bench.model.play(twelveSteps("serial"));
    budget(bench.session).put("toolCalls", 3);

    assertThat(runOutOfBudget(bench, bench.session).joined("end", "error"))
        .contains("3 tool calls");
    assertThat(made(bench, "serial")).containsExactly("serial-01", "serial-02", "serial-03");
    assertThat(bench.model.turns()).hasSize(4);

    // Each outlasts the refusal of the others.
    String[] twelve =
        IntStream.rangeClosed(1, 12)
            .mapToObj(number -> "sleep 0.3; touch parallel-" + number)
            .toArray(String[]::new);
    bench.model.play(shell(twelve), shell("touch parallel-late").always());
    ObjectNode parallel = bench.next("All at once.");
    budget(parallel).put("toolCalls", 3);

    runOutOfBudget(bench, parallel);
    assertThat(made(bench, "parallel")).hasSize(3).doesNotContain("parallel-late");

    bench.model.play(
        shell("touch free-1", "touch free-2", "touch free-3", "touch free-4"), say("Done."));

    bench.run(bench.next("Carry on.")).ended("completed");
    assertThat(made(bench, "free")).hasSize(4);
    assertThat(bench.lastRequest().text()).contains("Do the task.", "touch serial-03");
  }

  /** The third reply passes each limit, so there is no fourth. */
  static void usage(Bench bench, Dialect cli) throws Exception {
    signIn(bench, cli);
    budget(bench.session).put("tokens", 300);
    bench.model.play(twelveSteps("tokens"));
    if (!WITH_TOKENS.contains(cli.agent())) {
      assertUnsupported(bench, bench.session, "budget.tokens");
    } else {
      Turn turn = runOutOfBudget(bench, bench.session);
      assertThat(turn.joined("end", "error")).contains("300 tokens");
      assertThat(bench.model.turns()).hasSize(3);
      assertThat(made(bench, "tokens")).contains("tokens-02");
    }

    // At the model's price of $3 and $15 a million, a reply costs $0.0006.
    ObjectNode priced = WITH_TOKENS.contains(cli.agent()) ? bench.next("Again.") : bench.session;
    budget(priced).put("usd", 0.0015);
    if (WITH_USD.contains(cli.agent())) {
      priced.withObjectProperty("budget").put("tokens", 100_000);
    }
    bench.model.play(twelveSteps("usd"));
    if (!WITH_USD.contains(cli.agent())) {
      assertUnsupported(bench, priced, "budget.usd");
    } else {
      runOutOfBudget(bench, priced);
      assertThat(bench.model.turns()).hasSize(6);
    }
  }

  /** Codex's own model has sub-agents. Starting one and waiting for it are two of four calls. */
  static void codexSubAgent(Bench bench, Dialect cli) throws Exception {
    signIn(bench, cli);
    budget(bench.session.putNull("model")).put("toolCalls", 4);
    bench.model.play(
        delegation(cli).andTool("collaboration.wait_agent", Map.of("timeout_ms", 200_000)),
        shell("echo >>calls").always());

    runOutOfBudget(bench, bench.session);

    assertThat(Files.readAllLines(bench.repository.resolve("calls"))).hasSize(2);
  }

  /** The call that starts the sub-agent is the first of three. Goose is refused a sub-agent. */
  static void subAgent(Bench bench, Dialect cli) throws Exception {
    signIn(bench, cli);
    budget(bench.session).put("toolCalls", 3);
    bench.model.play(delegation(cli), shell("echo >>calls").always());

    runOutOfBudget(bench, bench.session);

    assertThat(Files.readAllLines(bench.repository.resolve("calls")))
        .hasSize(cli.agent().equals("goose") ? 3 : 2);
  }

  static void subAgentTokens(Bench bench, Dialect cli) throws Exception {
    signIn(bench, cli);
    budget(bench.session).put("tokens", 4200);
    bench.model.play(delegation(cli), shell("echo >>calls").usage(1000, 500).always());

    runOutOfBudget(bench, bench.session);

    assertThat(bench.model.turns()).hasSize(4);
  }

  static void unknownPrice(Bench bench, Dialect cli) throws Exception {
    signIn(bench, cli);
    budget(bench.session.put("model", "claude-sonnet-99")).put("usd", 100);
    bench.model.play(twelveSteps("usd"));

    assertThat(runOutOfBudget(bench, bench.session).joined("end", "error")).contains("no price");
    assertThat(bench.model.turns()).hasSize(1);
  }

  /** Claude Code would wait for the command, and then wake the model. */
  static void workInTheBackground(Bench bench, Dialect cli) throws Exception {
    signIn(bench, cli);
    budget(bench.session).put("toolCalls", 1);
    bench.model.play(
        tool("Bash", Map.of("command", "sleep 3000", "run_in_background", true)),
        shell("true").always());

    runOutOfBudget(bench, bench.session);

    assertThat(bench.model.turns()).hasSize(2);
  }

  private static Step delegation(Dialect cli) {
    return switch (cli.agent()) {
      case "claude" ->
          tool("Agent", Map.of("description", "Help", "prompt", "Go", "run_in_background", false));
      case "codex" ->
          tool("collaboration.spawn_agent", Map.of("task_name", "help", "message", "Go"));
      case "gemini" -> tool("invoke_agent", Map.of("agent_name", "generalist", "prompt", "Go"));
      case "goose" -> tool("delegate", Map.of("instructions", "Go"));
      default ->
          tool("task", Map.of("description", "Help", "prompt", "Go", "subagent_type", "general"));
    };
  }

  private static Turn runOutOfBudget(Bench bench, ObjectNode request) throws Exception {
    JsonNode started = bench.start(request);
    Path home = bench.daytona.sandboxes().get(0).home();
    Path exit =
        home.resolve(".offstage/sessions/real/turns/" + started.get("turnId").asText() + "/exit");
    // The turn's own time limit ends this wait.
    while (!Files.exists(exit)) {
      Thread.sleep(50);
    }
    Turn turn = bench.follow(started).ended("failed");
    ObjectNode status = Json.object().put("sessionId", "real").put("action", "status");
    assertThat(bench.functions.call(LambdaFunction.POLL, status).path("stopReason").asText())
        .as("after %s", turn.events())
        .isEqualTo("budget");
    return turn;
  }

  private static void assertUnsupported(Bench bench, ObjectNode request, String field) {
    int requests = bench.model.requests().size();
    assertThatThrownBy(() -> bench.start(request)).hasMessageContaining("cannot enforce " + field);
    assertThat(bench.model.requests()).hasSize(requests);
  }

  private static void signIn(Bench bench, Dialect cli) {
    bench.useVariablesOf(cli.provider());
    bench.session.put("model", cli.model()).put("permissions", "all");
  }

  private static ObjectNode budget(ObjectNode request) {
    return request.putObject("budget");
  }

  private static Step[] twelveSteps(String name) {
    return IntStream.rangeClosed(1, 12)
        .mapToObj(number -> shell("touch %s-%02d".formatted(name, number)))
        .toArray(Step[]::new);
  }

  private static List<String> made(Bench bench, String name) throws IOException {
    try (var files = Files.list(bench.repository)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(file -> file.startsWith(name))
          .sorted()
          .toList();
    }
  }
}
