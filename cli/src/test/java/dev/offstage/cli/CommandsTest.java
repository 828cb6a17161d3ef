package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.client.GatewayStandIn;
import dev.offstage.client.Workbench;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.git.FakeGitHub;
import dev.offstage.testkit.http.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands, checks and pushes, all against a deployment: signed, and through its handlers. */
class CommandsTest {
  private Workbench machine;
  private GatewayStandIn gateway;
  private InProcessCli cli;

  @BeforeEach
  void deploy(@TempDir Path scratch) throws IOException {
    machine = new Workbench(scratch);
    gateway = new GatewayStandIn(machine.environment());
    cli = new InProcessCli(new HashMap<>(gateway.callerEnvironment()), machine.folder());
    cli.environment().put("OFFSTAGE_HOME", machine.root().resolve("laptop").toString());
    cli.environment().put("ANTHROPIC_API_KEY", "sk-made-up-on-the-laptop");
  }

  @AfterEach
  void close() {
    gateway.close();
  }

  @Test
  void aSessionsWholeLifeGoesThroughTheStack() throws Exception {
    Running.Result started =
        cli.run("run", "--session", "far", "--model", "m", "--detach", "--json", "one").succeeded();
    assertThat(started.json().fieldNames())
        .toIterable()
        .containsExactly("sessionId", "sandboxId", "turnId", "runPhase", "cursor");
    assertThat(started.stderr()).contains("OFFSTAGE_URL=" + gateway.url() + " offstage watch far");
    assertThat(cli.run("watch", "fa").succeeded().stdout()).isEqualTo("one\n");

    assertThat(cli.run("run", "--continue", "--model", "m", "two").succeeded().stdout())
        .isEqualTo("two\n");
    assertThat(cli.run("run", "--continue", "--model", "other", "three").exitCode()).isEqualTo(2);
    assertThat(cli.run("run", "--continue", "--agent", "claude", "three").stderr())
        .contains("another --agent");
    assertThat(cli.run("turns", "far", "--json").jsonLines()).hasSize(2);

    cli.run("exec", "far", "--detach", "sleep 300").succeeded();
    assertThat(cli.run("run", "--continue", "four").failed().stderr())
        .endsWith("offstage cancel far\n");
    assertThat(cli.run("cancel", "far").stdout()).isEqualTo("cancelled\n");
    assertThat(cli.run("status", "far").stdout()).contains("stopReason: cancelled");
    cli.run("delete", "far").succeeded();
    assertThat(cli.run("list", "--json").succeeded().stdout()).isEmpty();
    assertThat(machine.root().resolve("laptop").toFile().list()).containsExactly("recent");
  }

  @Test
  void aKeyStaysOnTheLaptopUnlessItIsNamed() throws Exception {
    machine.fakeClaude("");

    assertThat(cli.run("run", "--agent", "claude", "hi").failed().stderr())
        .contains("--env ANTHROPIC_API_KEY");
    assertThat(gateway.traffic().log()).noneMatch(it -> it.request().text().contains("sk-made-up"));
    cli.run("run", "--continue", "--env", "ANTHROPIC_API_KEY", "hi").succeeded();
  }

  @Test
  void eachFlagBecomesItsField() throws Exception {
    machine.sh(
        "mkdir docs; echo a >docs/a.txt; echo b >../b.txt; printf '\\357\\273\\277{\"type\":\"integer\"}' >schema.json");

    cli.run(
        ("run --detach --fresh --effort low --budget-usd 0.5 --budget-tokens 9 --budget-tool-calls 3"
                + " --timeout 1h30m --idle-timeout 90 --output-schema schema.json --setup false"
                + " --file docs/a.txt --file ../b.txt --file c.txt=../b.txt"
                + " --mcp-servers {\"mcpServers\":{\"m\":{\"type\":\"stdio\",\"command\":\"true\"}}} hi")
            .split(" ", -1));

    ObjectNode sent =
        (ObjectNode) Json.parse(gateway.traffic().log("POST").get(0).request().body());
    assertThat(sent.remove(List.of("sessionId", "cwd", "maxSteps")))
        .isEqualTo(
            Json.parse(
                """
                {"provider": "mock", "prompt": "hi", "fresh": true, "effort": "low",
                 "budget": {"usd": 0.5, "tokens": 9, "toolCalls": 3}, "timeoutSeconds": 5400,
                 "idleSeconds": 90, "outputSchema": {"type": "integer"}, "setup": ["false"],
                 "files": [{"path": "docs/a.txt", "base64": "YQo="}, {"path": "b.txt", "base64": "Ygo="},
                           {"path": "c.txt", "base64": "Ygo="}],
                 "mcpServers": {"m": {"command": "true", "args": [], "env": {}}}}
                """));
    cli.run("watch", cli.run("list", "--json").json().path("sessionId").asText());
  }

  @Test
  void execPrintsTheCommandsOutputOnceAndFailsWithIt() {
    cli.run("run", "--session", "s", "hi").succeeded();

    assertThat(
            cli.run("exec", "s", "--env", "A=b", "echo $A; printf 'no \\033[2Jbreak'")
                .succeeded()
                .stdout())
        .isEqualTo("b\nno break");
    Running.Result failed = cli.run("exec", "s", "echo out; exit 7").failed();
    assertThat(failed.stdout()).isEqualTo("out\n");
    assertThat(failed.stderr()).contains("7");
    assertThat(cli.run("watch", "s").stderr()).contains("Command: echo out; exit 7");
  }

  @Test
  void runExitsWithZeroOnlyIfTheCheckPassedAndPushesOnlyThen() throws Exception {
    String repository = machine.commit();
    String passesSecondTime = "echo try >>a.txt; cat a.txt; [ $(wc -l <a.txt) -gt 1 ]";

    Running.Result once =
        cli.run("run", "--repo", repository, "--check", passesSecondTime, "--push", "once", "go")
            .failed();
    Running.Result twice =
        cli.run(
                "run",
                "--repo",
                repository,
                "--check",
                passesSecondTime,
                "--attempts",
                "3",
                "--push",
                "twice",
                "--message",
                "Mend it",
                "go")
            .succeeded();

    assertThat(once.stdout()).isEqualTo("go\n");
    assertThat(once.stderr()).contains("try\n", "has not passed after 1 attempt");
    assertThat(twice.stderr()).contains("passed after 2 attempts", "Branch twice is at");
    assertThat(machine.sh("git branch --format='%(refname:short) %(subject)'"))
        .isEqualTo("main one\ntwice Mend it");
  }

  @Test
  void pushPrintsTheCommitAndThePullRequest() throws Exception {
    try (FakeGitHub hub =
        FakeGitHub.start(Files.createDirectory(machine.root().resolve("hub")), new Traffic())) {
      machine.environment().put("GITHUB_API_URL", hub.apiUrl());
      InProcessCli local = new InProcessCli(machine.environment(), machine.folder());
      String token = "GITHUB_TOKEN=" + FakeGitHub.TOKEN;
      local
          .run(
              "run",
              "--session",
              "s",
              "--repo",
              hub.create("acme/app", Map.of("a", "")),
              "--env",
              token,
              "hi")
          .succeeded();
      local.run("exec", "s", "echo b >b").succeeded();

      Running.Result pushed =
          local.run("push", "s", "fix", "--pull-request", "Add b", "--env", token).succeeded();

      assertThat(pushed.stdout()).matches(hub.git("acme/app", "rev-parse", "fix") + "\nhttp.*\n");
      assertThat(hub.pullRequests()).singleElement().asString().contains("Add b");
    }
  }

  @Test
  void diffSaysWhatIsTooLargeWhatIsLeftOutAndWhatIsSecret() throws Exception {
    cli.run("run", "--session", "s", "--repo", machine.commit(), "hi").succeeded();
    cli.run(
            "exec",
            "s",
            "--env",
            "MY_TOKEN=a-made-up-token",
            "echo $MY_TOKEN >a.txt; mkdir big; yes | head -c 4000000 >big/file")
        .succeeded();

    Running.Result whole = cli.run("diff", "s").failed();
    Running.Result part = cli.run("diff", "s", "--exclude", "big").succeeded();

    assertThat(whole.stdout()).isEmpty();
    assertThat(whole.stderr())
        .containsPattern("bytes  big")
        .containsPattern("offstage diff s --exclude big/?\n");
    assertThat(part.stdout()).startsWith("diff --git a/a.txt");
    assertThat(part.stderr())
        .containsPattern("Left out: big.* \\(excluded\\)")
        .contains("holds the value of MY_TOKEN");
  }

  @Test
  void withASchemaStdoutHasTheValueAloneOrTheRunFails() throws Exception {
    machine.fakeClaude(
        "echo '{\"type\":\"result\",\"subtype\":\"success\",\"result\":\"Here.\",\"structured_output\":{\"n\":4}}'; exit");
    String[] run = {
      "run",
      "--agent",
      "claude",
      "--env",
      "ANTHROPIC_API_KEY",
      "hi",
      "--output-schema",
      "{\"type\":\"object\",\"required\":[\"n\"]}"
    };

    assertThat(cli.run(run).succeeded().stdout()).isEqualTo("{\"n\":4}\n");
    run[7] = "{\"type\":\"object\",\"required\":[\"m\"]}";
    Running.Result unfit = cli.run(run).failed();
    assertThat(unfit.stdout()).isEmpty();
    assertThat(unfit.stderr()).contains("--output-schema");
  }
}
