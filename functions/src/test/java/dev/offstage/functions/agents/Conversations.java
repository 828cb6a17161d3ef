package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.think;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.model.ModelRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A session's life with all permissions, in as few runs of the CLI as will show it. */
final class Conversations {
  /** Too long for an argument, and with what a template, TOML or a shell would trip on. */
  private static final String SYSTEM_PROMPT =
      "--- Sign as \"Zoë\" 🦉 \\ {% $HOME.\n" + "Be brief. ".repeat(15_000) + "That is all.";

  private static final String PROMPT = "--version 'a' \"b\" $(touch c) `d`\n- [ ] e";
  private static final String WORKS = "echo one; sleep 0.3; echo two";
  private static final String FAILS = "echo partial; exit 3";

  private Conversations() {}

  static void wholeSession(Bench bench, Dialect cli) throws Exception {
    Turn first = works(bench, cli);
    remembers(bench, first);
    isCancelled(bench);
    failsOnABadKey(bench);
    namesAKeyThatIsGone(bench, cli);
    assertThat(bench.changes()).containsExactly("?? notes.txt");
  }

  private static Turn works(Bench bench, Dialect cli) throws Exception {
    Path notes = bench.repository.resolve("notes.txt");
    bench.model.play(
        think("Hm.").andSay("Hello, ", "wörld 👋🏽").andShell(WORKS),
        shell(FAILS),
        cli.write(notes.toString()),
        cli.edit(notes.toString()),
        say("你好", "。"));
    bench.useVariablesOf(cli.provider());
    bench
        .session
        .put("model", cli.model())
        .put("systemPrompt", SYSTEM_PROMPT)
        .put("prompt", PROMPT);
    bench
        .session
        .putArray("history")
        .addObject()
        .put("role", "user")
        .put("content", "I like owls.");

    Turn turn = bench.run(bench.session).ended("completed");

    assertThat(turn.all("session")).hasSize(1);
    assertThat(turn.all("notice")).isEmpty();
    assertThat(turn.joined("token", "text")).isEqualTo("Hello, wörld 👋🏽你好。");
    assertThat(turn.joined("reasoning", "text"))
        .isEqualTo(bench.agent.equals("gemini") ? "" : "Hm.");
    assertThat(turn.all("tool_start"))
        .map(start -> start.get("name").asText() + " " + start.at("/input/path").asText())
        .containsExactly("shell ", "shell ", "write " + notes, "edit " + notes);
    assertThat(turn.all("tool_end"))
        .map(end -> end.get("isError").asBoolean())
        .containsExactly(false, true, false, false);
    assertThat(turn.endOf(WORKS).get("output").asText()).contains("one\ntwo");
    assertThat(turn.endOf(FAILS).get("output").asText()).contains("partial");
    if (bench.agent.equals("pi")) {
      assertThat(turn.joined("tool_delta", "text")).startsWith("one\ntwo\n");
    }
    assertThat(notes).hasContent("beta");
    assertUsage(turn, 5);

    ModelRequest request = bench.model.turns().get(0);
    assertThat(request.key()).isEqualTo(Bench.KEY);
    assertThat(cli.model()).endsWith(request.model());
    assertThat(request.text()).contains("I like owls.", PROMPT);
    assertSystemPromptWasAdded(request);
    return turn;
  }

  private static void remembers(Bench bench, Turn first) throws Exception {
    bench.model.play(say("Owls."));

    JsonNode started = bench.functions.startInNewProcess(bench.next("/clear"), bench.scratch);
    Turn turn = bench.follow(started).ended("completed");

    assertThat(turn.all("session")).isEqualTo(first.all("session"));
    assertThat(turn.joined("token", "text")).isEqualTo("Owls.");
    assertUsage(turn, 1);
    assertThat(bench.lastRequest().text()).containsSubsequence(PROMPT, "你好。", "/clear");
    assertSystemPromptWasAdded(bench.lastRequest());
  }

  private static void isCancelled(Bench bench) throws Exception {
    Path pidFile = bench.scratch.resolve("tool.pid");
    bench.model.play(shell("sleep 600 & echo $! >" + pidFile + "; wait"), say("Done.").always());
    JsonNode started = bench.start(bench.next("Take your time."));
    await()
        .atMost(Duration.ofMinutes(3))
        .until(() -> Files.exists(pidFile) && Files.size(pidFile) > 0);
    long tool = Long.parseLong(Files.readString(pidFile).strip());
    FakeSandbox sandbox = bench.daytona.sandboxes().get(0);
    assertThat(sandbox.pids()).contains(tool);

    bench.functions.call(LambdaFunction.CANCEL, started);

    assertThat(bench.follow(started).ended("cancelled").joined("end", "error"))
        .isEqualTo("cancelled");
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(() -> assertThat(sandbox.pids()).isEmpty());
  }

  private static void failsOnABadKey(Bench bench) throws Exception {
    bench.model.play(error(401, "That key is no good").always());
    int before = bench.model.turns().size();

    Turn turn = bench.run(bench.next("Once more.")).ended("failed");

    assertThat(turn.joined("end", "error"))
        .contains("That key is no good")
        .doesNotContain("resume");
    assertThat(turn.all("token")).isEmpty();
    assertThat(bench.model.turns().size() - before).as("attempts").isBetween(1, 6);
    assertThat(bench.lastRequest().text()).as("memory after a cancel").contains("Owls.");
  }

  /** What the CLI has left under HOME by now must not pass for a login. */
  private static void namesAKeyThatIsGone(Bench bench, Dialect cli) throws Exception {
    ObjectNode request = bench.next("And again.");
    request.putObject("runEnv").put(cli.keyVariable(), "");

    assertThat(bench.run(request).ended("failed").joined("end", "error"))
        .contains(cli.keyVariable());
  }

  private static void assertSystemPromptWasAdded(ModelRequest request) {
    String system = request.system();
    assertThat(system.contains(SYSTEM_PROMPT)).as("has the system prompt").isTrue();
    assertThat(system.replace(SYSTEM_PROMPT, "")).as("the agent's own").hasSizeGreaterThan(500);
  }

  private static void assertUsage(Turn turn, int replies) {
    assertThat(turn.joined("usage", "inputTokens")).isEqualTo(String.valueOf(100 * replies));
    assertThat(turn.joined("usage", "outputTokens")).isEqualTo(String.valueOf(20 * replies));
  }
}
