package dev.offstage.cli.mcp;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.Workstation;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real clients of {@code offstage mcp}, whose background agent is the real Claude Code. */
class McpRealIT {
  private final ScriptedModel background =
      ScriptedModel.start(shell("echo hello >greeting.txt"), say("Written."));

  private Workstation machine;

  @BeforeEach
  void setUp(@TempDir Path scratch) throws IOException {
    machine = new Workstation(scratch);
    machine.realClaude(background);
  }

  @AfterEach
  void tearDown() {
    machine.close();
    background.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2025-11-25", "2026-07-28"})
  void theOfficialClientCallsEveryTool(String revision) throws Exception {
    ArrayNode server = Json.array();
    Workstation.offstage("mcp", "--permissions", "ask", "--approve").forEach(server::add);

    machine.node(
        "mcp-client.mjs",
        Map.of(
            "MCP_CLIENT", RealPrograms.program("mcp-client").toString(),
            "REVISION", revision,
            "SERVER", Json.text(server)));
  }

  @Test
  void claudeCodeHandsATaskToASecondAgentAndReadsItsDiff() throws Exception {
    try (ScriptedModel caller =
        ScriptedModel.start(
            tool(
                "mcp__offstage__start",
                Map.of("sessionId", "second", "provider", "claude", "prompt", "Write a greeting")),
            tool("mcp__offstage__wait", Map.of("sessionId", "second", "wait", 45)).times(2),
            tool("mcp__offstage__diff", Map.of("sessionId", "second")),
            say("It wrote the greeting."))) {
      String answer =
          machine.run(
              Map.of(
                  "ANTHROPIC_BASE_URL", caller.url(),
                  "CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC", "1",
                  "MCP_TIMEOUT", "100000"),
              List.of(
                  RealPrograms.program("claude").toString(),
                  "-p",
                  "Delegate a greeting",
                  "--mcp-config",
                  config().toString(),
                  "--allowedTools",
                  "mcp__offstage"));

      assertThat(answer).contains("It wrote the greeting.");

      assertThat(caller.turns().get(3).text())
          .contains("finished", "Written.")
          .doesNotContain("+hello");
      assertThat(background.turns().get(0).text()).contains("Write a greeting");
      assertThat(caller.turns().get(4).text()).contains("+++ b/greeting.txt", "+hello");
    }
  }

  private Path config() throws IOException {
    // As root, Claude Code skips its permissions only if it is told that it is in a sandbox.
    List<String> command =
        Workstation.offstage("mcp", "--permissions", "all", "--env", "IS_SANDBOX=1");
    ObjectNode config = Json.object();
    ObjectNode server = config.putObject("mcpServers").putObject("offstage");
    server.put("command", command.get(0));
    command.stream().skip(1).forEach(server.putArray("args")::add);
    machine.environment.forEach(server.putObject("env")::put);
    return Files.write(machine.root.resolve("mcp.json"), Json.bytes(config));
  }
}
