package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.functions.RejectedException;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.real.SystemTools;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SessionIT extends WithPackagedCli {
  private static final String LONG_PROMPT = "word ".repeat(300);

  @Test
  void runStreamsThePromptBackAsPlainText() throws Exception {
    Running.Result result = cli.run("run", "hello").succeeded();

    assertThat(result.stdout()).isEqualTo("hello\n");
    assertThat(result.stderr()).matches("Session [\\w-]+, turn first\nAgent mock .*\n.*echoes.*\n");
    assertThat(cli.folder()).isEmptyDirectory();
    assertThat(cli.run("--version").succeeded().stdout())
        .matches("offstage \\d+\\.\\d+\\.\\d+.*\n");
  }

  @Test
  void laterProcessesFollowUpReplayAndDelete() throws Exception {
    Path mine = Files.writeString(cli.folder().resolve("mine.txt"), "kept");
    cli.run("run", "--session", "s", "one").succeeded();

    assertThat(cli.run("run", "--session", "s", "two").succeeded().stdout()).isEqualTo("two\n");
    assertThat(cli.run("watch", "s").succeeded().stdout()).isEqualTo("two\n");
    assertThat(cli.run("watch", "s", "--turn", "first").succeeded().stdout()).isEqualTo("one\n");
    assertThat(cli.run("status", "s").succeeded().stdout())
        .contains("runPhase:  completed")
        .endsWith("\ntwo\n");

    cli.run("delete", "s").succeeded();
    Running.Result gone = cli.run("status", "s");
    assertThat(gone.exitCode()).isEqualTo(1);
    assertThat(gone.stderr()).contains("session_not_found");
    assertThat(mine).hasContent("kept");
  }

  @Test
  void aFollowUpMayRepeatTheSessionsFlagsButNotChangeThem() throws Exception {
    cli.run("run", "--session", "s", "--model", "m", "--permissions", "all", "one").succeeded();
    cli.run("run", "--session", "s", "--model", "m", "--cwd", ".", "--agent", "Mock", "two")
        .succeeded();

    Running.Result refused =
        cli.run("run", "--session", "s", "--model", "m", "--allow", "make", "three");

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.stderr()).contains("--allow").doesNotContain("--model");
  }

  @Test
  void aDetachedTurnRunsUntilItIsCancelled() throws Exception {
    String id =
        cli.run("run", "--detach", "--model", "slow", LONG_PROMPT).succeeded().stdout().strip();
    Running watcher = cli.start("watch", id);
    watcher.awaitStdout("word");

    assertThat(cli.run("run", "--session", id, "again").stderr()).contains("turn_running");
    assertThat(cli.run("cancel", id).succeeded().stdout()).isEqualTo("cancelled\n");

    Running.Result watched = watcher.finish();
    assertThat(watched.exitCode()).isEqualTo(1);
    assertThat(watched.stderr()).contains("cancelled");
  }

  @Test
  void anInterruptDetachesAndTheTurnLivesOn() throws Exception {
    // A build that was started in the background hands down an ignored SIGINT. GNU env undoes that.
    Running run =
        cli.startScript(
            "env --default-signal=INT true 2>/dev/null && reset='env --default-signal=INT'\nexec $reset "
                + cli.command("run", "--session", "s", "--model", "slow", LONG_PROMPT));
    run.awaitStdout("word");

    cli.startScript("kill -s INT " + run.process().pid()).finish().succeeded();

    Running.Result result = run.finish();
    assertThat(result.exitCode()).isEqualTo(130);
    assertThat(result.stderr()).contains("offstage watch s", "offstage cancel s");
    assertThat(cli.run("cancel", "--json", "s").json().path("runPhase").asText())
        .isEqualTo("cancelled");
  }

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    String run =
        cli.command(
            "run", "--session", "s", "--json", "--agent", "mock", "--model", "slow", LONG_PROMPT);

    Running.Result result = cli.startScript("{ " + run + "; echo $? >&2; } | head -n 1").finish();

    assertThat(result.stderr()).matches("Session s, turn first\nAgent mock .*\n141\n");
    assertThat(cli.run("cancel", "s").stdout()).isEqualTo("cancelled\n");
  }

  @Test
  void aStartIsRepeatedUntilTheSandboxAnswers() throws Exception {
    try (FakeDaytona daytona = FakeDaytona.start().path(SystemTools.folder().toString())) {
      cli.environment().putAll(daytona.settings());
      // Longer than a call may last, so the client below hands the refusal up at once.
      daytona.traffic().inject(1, FakeDaytona.TOOLBOX, new Fault.Refuse(429, 60));

      Running.Result result = cli.run("run", "hello").succeeded();

      assertThat(result.stdout()).isEqualTo("hello\n");
      assertThat(result.stderr()).contains("Retrying");
      assertThat(daytona.sandboxes()).hasSize(1);
    }
  }

  @Test
  void invokePrintsTheReplyOrWhatWasThrown() throws Exception {
    Files.writeString(
        cli.folder().resolve("event.json"), "{\"provider\": \"mock\", \"sessionId\": \"s\"}");

    Running.Result started = cli.run("invoke", "start", "event.json").succeeded();
    Running.Result thrown = cli.feed("{", "invoke", "poll");

    assertThat(started.json().path("runPhase").asText()).isEqualTo("idle");
    assertThat(Json.parse(started.stderr()).path("function").asText()).isEqualTo("start");
    assertThat(thrown.exitCode()).isEqualTo(1);
    assertThat(thrown.json().path("errorType").asText())
        .isEqualTo(RejectedException.class.getName());
    assertThat(Json.parse(thrown.json().path("errorMessage").asText()).path("code").asText())
        .isEqualTo("invalid_request");
  }
}
