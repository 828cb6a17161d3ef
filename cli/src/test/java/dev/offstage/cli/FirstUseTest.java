package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.client.Workbench;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a new user meets in the first ten minutes. */
class FirstUseTest {
  private Workbench machine;
  private InProcessCli cli;

  @BeforeEach
  void setUp(@TempDir Path scratch) throws IOException {
    machine = new Workbench(scratch);
    cli = new InProcessCli(machine.environment(), machine.folder());
  }

  @Test
  void theBannerSaysThatTheMockAnswersAndWhereAndWithWhichPermissions() {
    machine.environment().put("GEMINI_API_KEY", "made-up");

    assertThat(cli.run("run", "Fix add").succeeded().stderr())
        .contains(
            "Agent mock in " + machine.folder(),
            "permissions safe",
            "only echoes",
            "--agent gemini");
    machine.environment().put("OFFSTAGE_AGENT", "claude");
    machine.environment().put("ANTHROPIC_API_KEY", "");
    assertThat(cli.run("run", "Fix add").failed().stderr())
        .contains(
            "Agent claude",
            "export ANTHROPIC_API_KEY",
            "Stop reason: unauthorized",
            "offstage run --session")
        .doesNotContain("runEnv", "only echoes");
  }

  @Test
  void sessionsAreFoundByListByFolderAndByPrefix() throws Exception {
    assertThat(cli.run("list").succeeded().stdout()).isEmpty();
    assertThat(cli.run("run", "--continue", "hi").failed().stderr()).contains("offstage list");
    cli.run("run", "--session", "apple", "one\033[2J\nline").succeeded();
    new InProcessCli(machine.environment(), machine.root())
        .run("run", "--session", "apricot", "elsewhere")
        .succeeded();

    assertThat(cli.run("run", "--continue", "--turn", "second", "two").succeeded().stderr())
        .contains("Session apple");
    assertThat(cli.run("list", "--json").jsonLines())
        .map(it -> it.path("sessionId").asText())
        .containsExactly("apricot", "apple");
    assertThat(cli.run("list").stdout())
        .matches("SESSION .*\napricot .* elsewhere\napple .*my project +two\n");
    assertThat(cli.run("turns", "app").succeeded().stdout())
        .matches(
            "TURN .*PROMPT\nfirst +completed +finished .* one\\\\u\\{1b}\\[2J line\nsecond .* two\n");
    Running.Result watched = cli.run("watch", "app", "--turn", "sec").succeeded();
    assertThat(watched.stderr()).contains("Prompt: two");
    assertThat(watched.stdout()).isEqualTo("two\n");
    assertThat(cli.run("status", "ap").failed().stderr()).contains("apple", "apricot");
  }

  @Test
  void aCommandThatChangesSomethingNeedsTheWholeId() {
    cli.run("run", "--session", "apple", "one").succeeded();
    cli.run("run", "--session", "pear", "one").succeeded();

    for (List<String> command :
        List.of(
            List.of("cancel", "app"),
            List.of("exec", "app", "true"),
            List.of("push", "app", "b"),
            List.of("approve", "app", "a"))) {
      assertThat(cli.run(command.toArray(String[]::new)).failed().stderr())
          .contains("session_not_found")
          .endsWith("offstage list\n")
          .doesNotContain("provider");
    }
    assertThat(cli.run("delete", "app").stderr())
        .contains("Nothing was deleted", "offstage delete apple");
    assertThat(cli.run("list").stdout()).contains("apple");

    cli.run("delete", "apple", "pear").succeeded();
    assertThat(cli.run("list", "--json").stdout()).isEmpty();
    assertThat(cli.run("run", "--continue", "hi").failed().stderr()).contains("session_not_found");
  }

  @Test
  void aBlockedTurnSaysHowToGoOnAndTheNextHasItsOwnPermissions() throws Exception {
    machine.environment().put("ANTHROPIC_API_KEY", "made-up");
    machine.fakeClaude(
        """
        echo '{"type":"assistant","message":{"id":"m","content":[{"type":"tool_use","id":"t","name":"Edit","input":{}}]}}'
        echo '{"type":"user","message":{"content":[{"type":"tool_result","tool_use_id":"t","is_error":true,\
        "content":"No such tool available: Edit"}]}}'
        """);

    assertThat(
            cli.run("run", "--agent", "claude", "--session", "s", "Fix add").succeeded().stderr())
        .contains("blocked", "offstage run --session s --permissions ask 'Go on.'");
    assertThat(
            cli.run("run", "--session", "s", "--permissions", "ask", "Go on.").succeeded().stderr())
        .contains("permissions ask")
        .doesNotContain("blocked");
    assertThat(cli.run("status", "s", "--turn", "first").stdout()).contains("\"costUsd\":0.0008");
    assertThat(cli.run("run", "--session", "s", "again").stderr()).contains("permissions safe");
  }

  @Test
  void claudesRefusalOfRootNamesItsCure() throws Exception {
    machine.environment().put("ANTHROPIC_API_KEY", "made-up");
    machine.fakeClaude(
        "echo '--dangerously-skip-permissions cannot be used with root/sudo privileges' >&2; exit 1");

    assertThat(cli.run("run", "--agent", "claude", "--permissions", "all", "hi").failed().stderr())
        .contains("--permissions ask", "--env IS_SANDBOX=1");
  }

  @Test
  void aMistypedFolderIsMadeButNotInSilence() {
    assertThat(cli.run("run", "--cwd", "tpyo", "hi").succeeded().stderr())
        .contains("tpyo did not exist");
    assertThat(cli.run("run", "--cwd", "tpyo", "hi").succeeded().stderr())
        .doesNotContain("did not exist");
  }

  @Test
  void onDaytonaItSaysThatTheRepositoryStaysBehindAndItsHintsLeadBack() throws Exception {
    machine.commit();
    try (FakeDaytona daytona = FakeDaytona.start().path(SystemTools.folder().toString())) {
      machine.environment().putAll(daytona.settings());

      assertThat(cli.run("run", "--session", "s", "--detach", "hi").succeeded().stderr())
          .contains("empty folder", "--repo", "OFFSTAGE_SANDBOX=daytona offstage watch s");
      machine.environment().remove("OFFSTAGE_SANDBOX");
      assertThat(cli.run("delete", "s").failed().stderr()).contains("OFFSTAGE_SANDBOX");
      assertThat(cli.run("run", "--continue", "hi").failed().stderr())
          .contains("No session has been run");
      assertThat(daytona.sandboxes()).hasSize(1);
    }
  }

  @Test
  void helpAndCompletionKnowEveryCommand() throws Exception {
    assertThat(cli.run("help", "run").succeeded().stdout())
        .isEqualTo(cli.run("run", "--help").stdout());
    assertThat(cli.run("help").succeeded().stdout()).contains(Commands.NAMES);
    Files.writeString(
        machine.folder().resolve("completion"), cli.run("completion", "bash").succeeded().stdout());

    String complete =
        ". ./completion; COMP_WORDS=(offstage run --ag); COMP_LINE=${COMP_WORDS[*]}; COMP_CWORD=2; _complete_offstage 2>/dev/null; echo ${COMPREPLY[*]}";
    assertThat(machine.sh("bash -c '" + complete + "'").split(" ", -1))
        .containsOnly("--agent", "--agent-version");
    assertThat(cli.run("completion", "zsh").succeeded().stdout()).contains("bashcompinit");
  }
}
