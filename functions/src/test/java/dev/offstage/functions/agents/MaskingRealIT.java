package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
class MaskingRealIT {
  private static final String TOKEN = "ghp_madeUp0123456789";

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex", "gemini", "goose", "opencode", "pi"})
  void keysThatAnAgentPrintsOrSaysInPiecesAreMasked(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch)) {
      // Some CLIs keep such variables from their commands, so the keys are in a file too.
      Bench.write(bench.repository.resolve("keys"), TOKEN + " " + Bench.KEY);
      bench.session.put("permissions", "all").putObject("runEnv").put("GIT_TOKEN", TOKEN);
      bench.model.play(
          shell("env; head -c 9 keys; sleep 0.5; tail -c +10 keys"),
          say("It is g", "hp_madeUp01", "23456789", ", in the logs"));

      Turn turn = bench.run(bench.session).ended("completed");

      assertThat(turn.joined("token", "text")).isEqualTo("It is [masked GIT_TOKEN], in the logs");
      assertThat(turn.joined("tool_end", "output"))
          .containsPattern("\\[masked GIT_TOKEN] \\[masked \\w+_KEY]");
      assertThat(turn.events() + turn.joined("tool_delta", "text"))
          .doesNotContain("madeUp", Bench.KEY);
      assertThat(bench.lastRequest().text()).contains(TOKEN);
    }
  }
}
