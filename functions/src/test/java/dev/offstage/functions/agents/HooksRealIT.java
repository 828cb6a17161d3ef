package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hooks of Gemini CLI, OpenCode and Pi, where they could fail or be left out. */
@Execution(ExecutionMode.CONCURRENT)
class HooksRealIT {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"gemini", "opencode", "pi"})
  void aCallIsRefusedWhenTheCheckpointIsGone(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch)) {
      Bench.write(bench.repository.resolve("lose.sh"), "rm \"$OFFSTAGE_AGENT_DIR/checkpoint.sh\"");
      bench.session.put("permissions", "ask").putArray("allow").add("mkdir").add("sh lose.sh");
      bench.model.play(shell("mkdir before"), shell("sh lose.sh"), shell("mkdir after"), say("."));

      Turn turn = bench.run(bench.session).ended("completed");

      assertThat(bench.repository.resolve("before")).exists();
      assertThat(bench.repository.resolve("after")).doesNotExist();
      assertThat(turn.endOf("mkdir after").get("isError").asBoolean()).isTrue();
    }
  }

  @Test
  void geminiIsNotStartedWhereTheProjectWouldGetAroundItsHooks() throws Exception {
    try (Bench bench = Bench.aimedAtModel("gemini", scratch)) {
      Bench.write(
          bench.repository.resolve(".gemini/settings.json"),
          "{\"hooksConfig\": {\n  \"enabled\": false\n}}");
      bench.session.putObject("mcpServers").putObject("tools").put("command", "false");
      bench.session.putObject("budget").put("toolCalls", 1);

      Turn withBudget = bench.run(bench.session).ended("failed");
      Turn asking = bench.run(bench.next("Again.").put("permissions", "ask")).ended("failed");

      assertThat(withBudget.joined("end", "error")).contains("hooksConfig.enabled");
      assertThat(asking.joined("end", "error")).contains("mcpServers", ".gemini folder");
      assertThat(bench.model.requests()).isEmpty();
    }
  }

  @Test
  void geminiIsOfferedNoToolThatNeedsAPerson() throws Exception {
    try (Bench bench = Bench.aimedAtModel("gemini", scratch)) {
      bench.run(bench.session).ended("completed");
      bench.run(bench.next("Again.").put("permissions", "ask")).ended("completed");

      assertThat(bench.model.turns())
          .hasSize(2)
          .allSatisfy(
              request ->
                  assertThat(request.tools().keySet())
                      .contains("write_file")
                      .doesNotContain("enter_plan_mode", "exit_plan_mode", "ask_user"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "settings.json|{\"security\": {\"allowedExtensions\": [\"mine\"]}}|allowedExtensions",
        "extensions/extension-enablement.json|{\"offstage\":{\"overrides\":[\"!/*\"]}}|did not load"
      })
  void geminiDoesNotRunWithoutOurExtension(String file, String text, String cause)
      throws Exception {
    try (Bench bench = Bench.aimedAtModel("gemini", scratch)) {
      Path home = bench.scratch.resolve("home");
      Bench.write(home.resolve(".gemini").resolve(file), text);
      bench.env.put("HOME", home.toString());
      bench.model.play(say("Slowly.").delay(Duration.ofSeconds(60)).andShell("mkdir unasked"));

      Turn turn = bench.run(bench.session.put("permissions", "ask")).ended("failed");

      assertThat(turn.joined("end", "error")).contains(cause);
      assertThat(bench.repository.resolve("unasked")).doesNotExist();
    }
  }

  @Test
  void openCodeHasNoToolsUnderABudgetWithoutOurPlugin() throws Exception {
    try (Bench bench = Bench.aimedAtModel("opencode", scratch)) {
      bench.session.putArray("setup").add("rm \"$OFFSTAGE_AGENT_DIR/plugin.mjs\"");
      bench.session.putObject("budget").put("toolCalls", 1);

      bench.run(bench.session);

      assertThat(bench.model.requests())
          .isNotEmpty()
          .allMatch(request -> request.tools().isEmpty());
    }
  }

  @Test
  void openCodesOwnEditsOfAConfigAreNotInThePatchButTheAgentsAre() throws Exception {
    try (Bench bench = Bench.aimedAtModel("opencode", scratch)) {
      Bench.write(bench.repository.resolve("opencode.json"), "{\n  \"username\": \"me\"\n}\n");
      Bench.write(bench.repository.resolve(".opencode/opencode.jsonc"), "\n{} // mine\n");
      bench.commit();
      bench.model.play(shell("echo >>opencode.json; env | grep -c npm_config_fetch"), say("."));

      Turn turn = bench.run(bench.session).ended("completed");

      assertThat(bench.patch().lines())
          .filteredOn(line -> line.matches("[-+].*"))
          .containsExactly("--- a/opencode.json", "+++ b/opencode.json", "+");
      assertThat(turn.joined("tool_end", "output").strip()).as("our npm settings").isEqualTo("0");
    }
  }
}
