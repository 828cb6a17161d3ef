package dev.offstage.cli.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.Workstation;
import dev.offstage.cli.support.PassedVariables;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class McpStdioServerTest {
  private static final String PING = "{'id': 'after', 'method': 'ping'}";

  private Workstation machine;
  private SessionTools tools;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    machine = new Workstation(scratch);
    Rights rights = new Rights(Permissions.SAFE, Set.of(), new OpenFolders(List.of()));
    tools = new SessionTools(machine.client(), rights, "mock", PassedVariables.NONE);
  }

  @AfterEach
  void stop() {
    machine.close();
  }

  @ParameterizedTest
  @CsvSource({"2024-11-05, 2024-11-05", "2025-06-18, 2025-06-18", "2031-01-01, 2025-11-25"})
  void aHandshakeAgreesOnTheClientsRevisionOrOurNewest(String wanted, String agreed)
      throws Exception {
    List<JsonNode> replies =
        exchange(
            "{'id': 1, 'method': 'initialize', 'params': {'protocolVersion': '" + wanted + "'}}\r",
            "\r",
            "{'method': 'notifications/initialized'}");

    assertThat(replies).hasSize(1);
    assertThat(replies.get(0).at("/result/protocolVersion").asText()).isEqualTo(agreed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'id': 1,                                                                      | -32700
          [{'id': 1, 'method': 'ping'}]                                                  | -32600
          {'id': null, 'method': 'ping'}                                                 | -32600
          {'id': 1, 'method': 'prompts/list'}                                            | -32601
          {'id': 1, 'method': 'tools/call', 'params': {'name': 'delete'}}                | -32602
          {'id': 1, 'method': 'tools/call', 'params': {'name': 'list', 'arguments': 1}}  | -32602
          {'id': 1, 'params': {'_meta': {'io.modelcontextprotocol/protocolVersion': 'x'}}} | -32022
          """)
  void aBadMessageGetsItsErrorAndTheNextIsAnswered(String line, int code) throws Exception {
    assertThat(exchange(line, PING).stream().map(reply -> reply.at("/error/code").asInt()))
        .containsExactlyInAnyOrder(code, 0);
  }

  @Test
  void aLinePastTheLimitIsRefusedAndSkipped() throws Exception {
    List<JsonNode> replies = exchange("x".repeat(9 << 20), PING);

    assertThat(replies.get(0).at("/error/message").asText()).contains("8 MiB");
    assertThat(replies.get(1).path("id").asText()).isEqualTo("after");
  }

  @Test
  void aToolsFailureIsAResultThatTheModelCanRead() throws Exception {
    JsonNode result =
        exchange(
                "{'id': 1, 'method': 'tools/call', 'params': {'name': 'diff', 'arguments': {'sessionId': '../a'}}}")
            .get(0)
            .path("result");

    assertThat(result.path("isError").asBoolean()).isTrue();
    assertThat(result.at("/content/0/text").asText()).contains("invalid_request", "sessionId");
  }

  @Test
  void aWaitHoldsUpNothingAndIsNotAnsweredOnceCancelled() throws Exception {
    String prompt = "word ".repeat(100);
    tools.call(
        "start",
        Json.object().put("sessionId", "s").put("model", "slow").put("prompt", prompt),
        () -> false);

    List<JsonNode> replies =
        exchange(
            "{'id': 1, 'method': 'tools/call', 'params': {'name': 'wait', 'arguments': {'sessionId': 's'}}}",
            PING,
            "{'method': 'notifications/cancelled', 'params': {'requestId': 1}}");

    assertThat(replies.stream().map(reply -> reply.path("id").asText())).containsExactly("after");
  }

  private List<JsonNode> exchange(String... lines) throws Exception {
    List<JsonNode> replies = new CopyOnWriteArrayList<>();
    byte[] input = String.join("\n", lines).replace('\'', '"').getBytes(UTF_8);
    new McpStdioServer(tools, "1", replies::add).serve(new ByteArrayInputStream(input));
    return replies;
  }
}
