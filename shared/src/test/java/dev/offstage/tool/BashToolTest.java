package dev.offstage.tool;

import static dev.offstage.tool.Scratch.input;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BashToolTest extends InScratch {
  private ToolResult run(String command) {
    return box.open().bash().call(command);
  }

  /** An unreaped zombie has no command line. */
  private boolean isRunning(String pid) {
    return ProcessHandle.of(Long.parseLong(pid)).flatMap(p -> p.info().command()).isPresent();
  }

  @Test
  void givesTheOutputOrSaysThatThereIsNone() {
    assertThat(run("echo hé; pwd").output()).isEqualTo("hé\n" + box.work + "\n");
    assertThat(box.commands).hasSize(1);
    assertThat(run("cat")).isEqualTo(new ToolResult("(no output)", 0, false, false));
    assertThat(run("echo no >&2; exit 3"))
        .isEqualTo(new ToolResult("Exit 3: no\n", 3, false, false));
  }

  @Test
  void keepsBothEndsOfALongOutput() {
    ToolResult result = run("seq 100000");

    assertThat(result.output()).startsWith("1\n2\n").endsWith("\n100000\n").hasSizeLessThan(34_000);
    assertThat(result.truncated()).isTrue();
    assertThat(result.exitCode()).isZero();
  }

  @Test
  void aCutLeavesNoHalfCharacter() throws IOException {
    box.write("wide", "x" + "世".repeat(20_000));

    assertThat(run("cat wide").output()).matches("x世+\n\\[Output cut.*\n世+");
  }

  @Test
  void aCommandCanBeInterruptedWhereEnvCanRestoreTheSignal() {
    assumeTrue(box.exec("env --default-signal=INT true").succeeded());

    assertThat(run("trap 'echo caught' INT; kill -INT $$").output()).isEqualTo("caught\n");
  }

  @Test
  void endsACommandThatPrintsForEver() {
    for (String command : List.of("yes", "cat /dev/zero")) {
      ToolResult result = run(command);

      assertThat(result.truncated()).isTrue();
      assertThat(result.output()).doesNotContain("timed out");
      assertThat(Json.bytes(result.toJson())).hasSizeLessThan(64 * 1024);
    }
  }

  @Test
  void aTimeLimitThatCannotBeKeptIsRefused() {
    for (Duration limit : List.of(Duration.ofNanos(1), Duration.ofSeconds(Long.MAX_VALUE))) {
      assertThatThrownBy(() -> box.open().withTimeout(limit))
          .isInstanceOf(OffstageException.class)
          .hasMessageContaining("from a millisecond to a day");
    }
  }

  @Test
  void aCommandThatTimesOutGivesWhatItPrintedAndLeavesNoProcess() {
    ToolResult result =
        box.open()
            .withTimeout(Duration.ofSeconds(2))
            .bash()
            .call("trap '' TERM; echo $$; (sleep 600 & echo $!); env -i sleep 600 & echo $!; wait");

    assertThat(result.output()).matches("Exit 124: (\\d+\n){3}\n\\[.*timed out after 2 s.*");
    List<String> pids = result.output().substring("Exit 124: ".length()).lines().limit(3).toList();
    await().until(() -> pids.stream().noneMatch(this::isRunning));
  }

  @Test
  void aBackgroundChildLivesOnAndDoesNotHoldTheReply() {
    ToolResult result = run("sleep 600 & echo $!");

    String pid = result.output().strip();
    try {
      assertThat(result.exitCode()).isZero();
      assertThat(isRunning(pid)).isTrue();
    } finally {
      ProcessHandle.of(Long.parseLong(pid)).ifPresent(ProcessHandle::destroyForcibly);
    }
    // The reader of its output writes a last file, which must not race the folder's removal.
    await().until(() -> box.sh("find ~/.offstage/calls -name drained").contains("drained"));
  }

  @Test
  void aCallThatIsSentAgainRunsOnceAndGivesTheSameResult() {
    List<ExecResult> results = new ArrayList<>();
    CommandExecutor thrice =
        command -> {
          var meanwhile = CompletableFuture.supplyAsync(() -> box.exec(command));
          results.addAll(List.of(box.exec(command), meanwhile.join(), box.exec(command)));
          return results.get(0);
        };

    box.open()
        .bash()
        .withExecutor(thrice)
        .call("echo x >>count; echo a; sleep 0.4; echo b; exit 5");

    assertThat(results).hasSize(3).containsOnly(new ExecResult(5, "a\nb\n"));
    assertThat(box.work.resolve("count")).hasContent("x");
  }

  @Test
  void anExecutorSeesOutputWhileTheCommandRuns() throws IOException {
    Path log = box.work.resolve("log");
    CommandExecutor logging =
        command -> box.exec(Command.of(command.line() + " >work/log").withEnv(command.env()));
    BashTool bash = box.open().bash().withExecutor(logging);

    // It ends only once its own first words have reached the log.
    bash.call("printf early; until [ -s log ]; do sleep 0.05; done; printf late");

    assertThat(log).hasContent("earlylate");
  }

  @Test
  void theSessionsVariablesReachTheCommandAlone() throws IOException {
    Map<String, String> env = new HashMap<>();
    env.putAll(Map.of("PATH", "/nowhere", "HOME", "/none", "IN_COMMAND", "mine", "call", "a\nb"));
    env.put("BIG", "'".repeat(64 * 1024));
    box.write("f", "text");
    Workspace workspace = box.open().withEnv(env);

    assertThat(
            workspace.bash().call("echo \"$PATH $HOME $IN_COMMAND $call ${#BIG}$IN_CWD\"").output())
        .isEqualTo("/nowhere /none mine a\nb 65536\n");
    assertThat(workspace.read().call(input("path", "f")).output()).isEqualTo("1: text");
    assertThat(box.safe().withEnv(env).bash().call("echo $HOME").output()).isEqualTo("/none\n");
  }

  @Test
  void aBlockNamesTheCommandAndWhatRunsInstead() {
    BashTool bash = box.safe().withAllow(List.of("npm test")).bash();

    ToolResult result = bash.call("rm -rf node_modules");

    assertThat(result.output())
        .startsWith("Blocked: `rm -rf node_modules`")
        .contains("ls, cat", "git diff, npm test");
    assertThat(result.toJson().path("blocked").booleanValue()).isTrue();
    assertThat(bash.whyBlocked(input("command", "rm -rf node_modules"))).contains(result.output());
    assertThat(box.commands).isEmpty();
  }

  @Test
  void askingRunsNothing() {
    BashTool bash = box.safe().withAllow(List.of("touch")).bash();

    assertThat(bash.policy().whyBlocked("touch marker")).isEmpty();
    assertThat(box.work).isEmptyDirectory();
  }

  @Test
  void thePolicyCanBeReplaced() {
    CommandPolicy noLs = command -> Optional.of("No listing.").filter(why -> command.equals("ls"));
    BashTool bash = box.safe().bash().withPolicy(noLs);

    assertThat(bash.call("ls")).isEqualTo(ToolResult.block("Blocked: No listing."));
    assertThat(bash.call("printf $((6 * 7))").output()).isEqualTo("42");
  }

  @Test
  void everyToolDescribesItselfToAModel() {
    assertThat(box.safe().tools())
        .allSatisfy(
            tool -> {
              assertThat(tool.description())
                  .contains("WHEN TO USE", "WHEN NOT TO USE", "NEVER USE FOR", "USAGE");
              String first = tool.inputSchema().path("required").path(0).asText();
              assertThat(tool.inputSchema().path("properties").has(first)).isTrue();
              assertThatThrownBy(() -> tool.call(input())).hasMessageEndingWith("is required.");
            })
        .extracting(Tool::name)
        .containsExactly("read", "grep", "bash", "write", "edit");
  }
}
