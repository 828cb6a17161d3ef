package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.client.Workbench;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import dev.offstage.testkit.real.RealPrograms;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The hints depend on how the real Claude Code words its refusals. */
class FirstTaskRealIT {
  @Test
  void anEditThatIsRefusedLeadsToACommandThatMakesIt(@TempDir Path scratch) throws Exception {
    Workbench machine = new Workbench(scratch);
    InProcessCli cli = new InProcessCli(machine.environment(), machine.folder());
    Path note = machine.folder().resolve("note.txt");
    Step write = Step.tool("Write", Map.of("file_path", note.toString(), "content", "plum"));
    try (ScriptedModel model = ScriptedModel.start(write, Step.say("I cannot."))) {
      machine.environment().put("PATH", RealPrograms.path("claude"));
      machine.environment().put("ANTHROPIC_API_KEY", "sk-made-up-for-a-first-task");
      machine.environment().put("ANTHROPIC_BASE_URL", model.url());

      assertThat(
              cli.run("run", "--agent", "claude", "--session", "s", "Write a note")
                  .succeeded()
                  .stderr())
          .endsWith("offstage run --session s --permissions all 'Go on.'\n");
      assertThat(note).doesNotExist();

      model.play(write, Step.say("Written."));
      Running.Result next = cli.run("run", "--session", "s", "--permissions", "all", "Go on.");
      if (machine.sh("id -u").equals("0")) {
        assertThat(next.failed().stderr()).contains("--permissions all --env IS_SANDBOX=1");
        next =
            cli.run(
                "run", "--session", "s", "--permissions", "all", "--env", "IS_SANDBOX=1", "Go on.");
      }
      assertThat(next.succeeded().stdout()).isEqualTo("Written.\n");
      assertThat(note).hasContent("plum");
    }
  }
}
