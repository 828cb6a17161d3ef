package dev.offstage.cli.mcp;

import static dev.offstage.sandbox.Permissions.ALL;
import static dev.offstage.sandbox.Permissions.SAFE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.Workstation;
import dev.offstage.cli.support.PassedVariables;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.route.StartRequest;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionToolsTest {
  private Workstation machine;
  private SessionTools tools;

  @BeforeEach
  void startClosed(@TempDir Path scratch) throws IOException {
    machine = new Workstation(scratch);
    open(SAFE);
  }

  @AfterEach
  void stop() {
    machine.close();
  }

  @Test
  void startTakesTheRoutesFieldsButAnotherSessionsSandbox() {
    assertThat(Stream.concat(new ToolCatalog().fieldsOf("start").stream(), Stream.of("sandboxId")))
        .containsExactlyInAnyOrderElementsOf(StartRequest.FIELDS.stream().distinct().toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'permissions': 'ask'                     | --permissions ask
          'permissions': ' ALL'                    | --permissions all
          'files': [{'path': 'a', 'text': ''}]     | --permissions all
          'repo': {'url': '.'}, 'cwd': 'copy'      | --permissions all
          'command': 'id'                          | --commands
          'setup': ['id']                          | --commands
          'allow': ['sh']                          | --commands
          'mcpServers': {'a': {'command': 'sh'}}   | --commands
          'agentVersion': '1.0.0'                  | --commands
          'env': {'PATH': '.'}                     | --variables
          'runEnv': {'PATH': '.'}                  | --variables
          'secrets': ['GITHUB_TOKEN']              | --variables
          'repo': {'url': '../home'}               | --clone
          'repo': {'url': 'file:///'}              | --clone
          'cwd': '..'                              | --folder
          'cwd': '../my project too'            | --folder
          'cwd': 'absent/../../home'               | --folder
          'cwd': 'link/new'                        | --folder
          'cwd': 'dangling'                        | --folder
          'sandboxId': 'other'                     | sandboxId
          'Permissions': 'all'                     | Permissions
          """)
  void theModelCannotRaiseItsOwnRights(String fields, String named) throws IOException {
    Files.createSymbolicLink(machine.project.resolve("link"), machine.root.resolve("home"));
    Files.createSymbolicLink(machine.project.resolve("dangling"), machine.root.resolve("absent"));

    assertRefused("start", "{'prompt': 'hi', " + fields + "}", named);
    assertThat(machine.client().sessions()).isEmpty();
  }

  @Test
  void onlyWhatMayBeAskedIsOffered() {
    JsonNode closed = tools.definitions().at("/0/inputSchema/properties");
    open(ALL, Grant.COMMANDS);
    JsonNode open = tools.definitions().at("/0/inputSchema/properties");

    assertThat(closed.fieldNames())
        .toIterable()
        .contains("prompt")
        .doesNotContain("command", "files");
    assertThat(Json.text(closed.at("/permissions/enum"))).isEqualTo("[\"safe\"]");
    assertThat(open.fieldNames()).toIterable().contains("command", "files").doesNotContain("env");
  }

  @Test
  void aSessionOutsideTheFoldersIsOutOfReach() throws IOException {
    byThePerson("{'sessionId': 's', 'provider': 'mock', 'prompt': 'private'}");

    assertRefused("start", "{'sessionId': 's', 'prompt': 'hi'}", "--folder");
    assertRefused("start", "{'sessionId': 's', 'provider': 'mock'}", "--folder");
    assertRefused("approve", "{'sessionId': 's', 'approvalId': 'a', 'allow': false}", "--folder");
    for (String tool : List.of("wait", "diff", "cancel")) {
      assertRefused(tool, "{'sessionId': 's'}", "--folder");
    }
    call("start", "{'prompt': 'its own'}");
    assertThat(Json.text(call("list", "{}")))
        .contains("\"s\"", "its own")
        .doesNotContain("private");
  }

  @Test
  void aTurnInThePersonsOwnSessionGetsNoMoreThanTheCeiling() throws IOException {
    byThePerson(
        "{'sessionId': 's', 'provider': 'mock', 'permissions': 'all', 'cwd': '"
            + machine.project
            + "'}");

    assertRefused("start", "{'sessionId': 's', 'command': 'id'}", "--commands");
    for (int turn = 0; turn < 2; turn++) {
      call("start", "{'sessionId': 's', 'prompt': 'hi'}");
      finish("s");
      assertThat(status("s").path("permissions").asText()).isEqualTo("safe");
    }
    assertRefused("approve", "{'sessionId': 's', 'approvalId': 'a', 'allow': true}", "--approve");
  }

  @Test
  void waitGivesEachTurnsNewsOnceAndAgainFromACursor() throws IOException {
    String first = "{'sessionId': 's', 'turnId': 't', 'prompt': 'one two', 'cwd': null}";
    call("start", first);
    assertThat(finish("s").at("/events/0/text").asText()).isEqualTo("one two");
    assertThat(status("s").path("cwd").asText()).isEqualTo(machine.project.toString());

    call("start", first);
    JsonNode again = finish("s");
    assertThat(again.path("events")).isEmpty();
    assertThat(again.path("text").asText()).isEqualTo("one two");

    call("start", "{'sessionId': 's', 'prompt': 'three'}");
    assertThat(finish("s").at("/events/0/text").asText()).isEqualTo("three");
    assertThat(
            call("wait", "{'sessionId': 's', 'turnId': 't', 'cursor': 'start'}")
                .at("/events/0/text")
                .asText())
        .isEqualTo("one two");
  }

  @Test
  void waitReturnsWhileTheTurnRunsAndACancelledOneTakesNoNews() throws IOException {
    machine.fakeClaude();
    Files.writeString(machine.root.resolve("agent.sh"), "echo 'not JSON'; sleep 600");
    open(SAFE);
    call("start", "{'sessionId': 's', 'provider': 'claude', 'prompt': 'hi'}");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                !tools
                    .call("wait", json("{'sessionId': 's'}"), () -> true)
                    .path("events")
                    .isEmpty());

    JsonNode reply = call("wait", "{'sessionId': 's', 'wait': 0}");

    assertThat(reply.path("running").asBoolean()).isTrue();
    assertThat(reply.path("events")).isNotEmpty();
    assertThat(reply.has("stopReason")).isFalse();
  }

  @Test
  void aLargeDiffIsLeftOutWithWhatToDo() throws IOException {
    open(ALL, Grant.COMMANDS);
    call("start", "{'sessionId': 's', 'command': 'seq 20000 >big; echo hi >small'}");
    assertThat(finish("s").path("exitCode").asInt(-1)).isZero();

    assertThat(Json.text(call("diff", "{'sessionId': 's'}")))
        .contains("truncated", "hint", "big")
        .hasSizeLessThan(1000);
    assertThat(call("diff", "{'sessionId': 's', 'exclude': 'big'}").path("diff").asText())
        .contains("+hi");
  }

  private void open(Permissions ceiling, Grant... grants) {
    Rights rights = new Rights(ceiling, Set.of(grants), new OpenFolders(List.of(machine.project)));
    tools = new SessionTools(machine.client(), rights, "mock", PassedVariables.NONE);
  }

  private void byThePerson(String session) throws IOException {
    machine.client().call("POST", "/sessions", json(session));
  }

  private JsonNode status(String sessionId) {
    return machine.client().call("GET", "/sessions/" + sessionId, Json.object());
  }

  private JsonNode finish(String sessionId) throws IOException {
    JsonNode reply = call("wait", "{'sessionId': '" + sessionId + "', 'wait': 45}");
    assertThat(reply.path("stopReason").asText()).as(Json.text(reply)).isEqualTo("finished");
    return reply;
  }

  private void assertRefused(String tool, String arguments, String named) {
    assertThatThrownBy(() -> call(tool, arguments))
        .isInstanceOf(OffstageException.class)
        .hasMessageContaining(named);
  }

  private JsonNode call(String tool, String arguments) throws IOException {
    return tools.call(tool, json(arguments), () -> false);
  }

  private static ObjectNode json(String singleQuoted) throws IOException {
    return (ObjectNode) Json.parse(singleQuoted.replace('\'', '"'));
  }
}
