package dev.offstage.functions.faults;

import static dev.offstage.functions.faults.Caller.brief;
import static dev.offstage.functions.faults.Caller.payload;
import static dev.offstage.internal.route.LambdaFunction.CANCEL;
import static dev.offstage.internal.route.LambdaFunction.POLL;
import static dev.offstage.internal.route.LambdaFunction.START;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * What users stored in format version 1 must open in every later release, so the fixture is never
 * made again. It is an {@code OFFSTAGE_HOME}, as a tar file for the sake of its hard links and
 * empty folders, and calls with the cursors of that time and their replies.
 */
@Timeout(120)
class FormatOneTest {
  private static final Path FIXTURE =
      Path.of(System.getProperty("offstage.root"), "functions/src/test/resources/format-1");

  /** Says its arguments and a variable of the session. */
  private static final String CLAUDE =
      """
      #!/bin/sh
      [ "$1" != --version ] || { echo 99.0.0; exit; }
      printf '{"type":"assistant","message":{"content":[{"type":"text","text":"%s"}]}}\\n' "$COLOUR $*"
      echo '{"type":"result","subtype":"success","is_error":false}'
      """;

  private ScriptedModel model;
  private Caller caller;

  @BeforeEach
  void unpack(@TempDir Path home, @TempDir Path bin) throws IOException, InterruptedException {
    String archive = FIXTURE.resolve("home.tar.gz").toString();
    assertThat(new ProcessBuilder("tar", "-xzf", archive, "-C", home.toString()).start().waitFor())
        .isZero();
    Files.writeString(bin.resolve("claude"), CLAUDE);
    Files.setPosixFilePermissions(
        bin.resolve("claude"), PosixFilePermissions.fromString("rwx------"));
    model = ScriptedModel.start(Step.say("Still."));
    caller =
        Caller.cold(
            Map.of(
                "OFFSTAGE_HOME",
                home.toString(),
                "PATH",
                bin + ":" + SystemTools.folder(),
                "ANTHROPIC_API_KEY",
                "made-up",
                "ANTHROPIC_BASE_URL",
                model.url()));
  }

  @AfterEach
  void deleteTheSessions() {
    caller.call(CANCEL, payload("with-claude", "'action':'delete'"));
    caller.call(CANCEL, payload("with-builtin", "'action':'delete'"));
    model.close();
  }

  @Test
  void storedSessionsAndCursorsGiveTheSameReplies() throws IOException {
    JsonNode calls = Json.parse(Files.readAllBytes(FIXTURE.resolve("calls.json")));

    assertThat(calls).hasSize(7);
    for (JsonNode call : calls) {
      LambdaFunction function =
          LambdaFunction.valueOf(call.path("function").asText().toUpperCase(Locale.ROOT));
      ObjectNode reply = (ObjectNode) caller.call(function, Json.text(call.path("request")));
      // Status has since gained the last three.
      reply.remove(List.of("cursor", "stopReason", "cwd", "permissions"));

      assertThat((JsonNode) reply).as("%s", call.path("request")).isEqualTo(call.path("reply"));
    }
  }

  @Test
  void aStoredTurnHasAStopReasonAndIsListedWithoutWhatWasNotStored() {
    JsonNode status =
        caller.call(POLL, payload("with-claude", "'action':'status','turnId':'first'"));
    JsonNode turns = caller.call(POLL, payload("with-claude", "'action':'turns'")).path("turns");

    assertThat(status.path("stopReason").asText()).isEqualTo("finished");
    assertThat(status.has("startedAt")).isFalse();
    assertThat(turns.findValuesAsText("stopReason")).hasSize(turns.size()).startsWith("finished");
    assertThat(turns.findValues("prompt")).isEmpty();
    assertThat(caller.call(POLL, "{\"action\":\"list\"}").findValuesAsText("sessionId"))
        .containsExactlyInAnyOrder("with-claude", "with-builtin");
  }

  @Test
  void theRequestThatMadeAStoredSessionIsStillARepeat() {
    String create =
        "'provider':'claude','prompt':'one','model':'claude-sonnet-4-6','systemPrompt':'Be brief.',"
            + "'allow':['npm test'],'env':{'ANTHROPIC_API_KEY':'made-up','COLOUR':'teal'}";

    assertThat(caller.call(START, payload("with-claude", create)).path("runPhase").asText())
        .isEqualTo("completed");
  }

  @Test
  void aStoredConversationGoesOnWithItsSettings() {
    caller.call(START, payload("with-claude", "'prompt':'three'"));

    assertThat(brief(caller.drain("with-claude", false)).get(0))
        .startsWith("teal ")
        .contains("--model claude-sonnet-4-6", "--resume d74477d7-5040-43c7-8e12-c41bdb825874");
  }

  @Test
  void theBuiltInAgentRemembersAStoredTurn() {
    caller.call(START, payload("with-builtin", "'prompt':'Which word?'"));

    assertThat(brief(caller.drain("with-builtin", false))).contains("Still.").endsWith("end");
    assertThat(model.turns().get(0).text()).contains("Pick a word.", "kept", "PELICAN");
  }
}
