package dev.offstage.internal.policy;

import static dev.offstage.internal.policy.HookedTurn.shellCall;
import static dev.offstage.internal.policy.HookedTurn.verdictOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.policy.HookedTurn.Verdict;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class CheckpointTest {
  private static final Verdict RUNS = new Verdict(0, "");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 | {"tool_name":"read","tool_input":{"path":"a"}}
          0 | { "tool_input" : { "a": [{"b":"}\\\\"}], "command" : "ls" }, "tool_name" : "bash" }
          2 | {"tool_name":"write","tool_input":{"command":"ls"}}
          2 | {"tool_name":"write","tool_input":{"tool_name":"read"}}
          2 | {"tool_input":{"tool_name":"read"},"tool_name":"write"}
          2 | {"tool_name":"write","note":"\\",\\"tool_name\\":\\"read"}
          2 | {"tool_name":"bash","tool_input":{"command":"rm x","more":{"command":"ls"}}}
          2 | {"tool_name":"bash","tool_input":{"command":"rm x"},"more":{"command":"ls"}}
          2 | {"tool_name":"bash","tool_input":{"command":["ls"]}}
          2 | {"tool_name":"bash","tool_input":{"command":"echo \\"\\u0024(rm x)\\""}}
          2 | {"tool_name":"read","tool_input":{
          2 | not JSON
          2 | ''
          """)
  void judgesACallByItsOwnNameAndCommandAlone(int code, String call) throws Exception {
    HookedTurn turn = HookedTurn.in(folder, Permissions.SAFE, Budget.none());

    assertThat(turn.call("tool", call).code()).isEqualTo(code);
  }

  @Test
  void aCheckpointThatIsBrokenRefuses() throws Exception {
    HookedTurn turn = HookedTurn.in(folder, Permissions.ALL, Budget.none().withToolCalls(9));
    assertThat(verdictOf(turn.beginLine(Checkpoint.TOOL_HOOK, shellCall("ls")))).isEqualTo(RUNS);

    for (String broken : List.of("exit 1", "kill -9 $$")) {
      Files.writeString(folder.resolve(Checkpoint.FILE), broken);
      Verdict verdict = verdictOf(turn.beginLine(Checkpoint.TOOL_HOOK, shellCall("ls")));

      assertThat(verdict.code()).isEqualTo(2);
      assertThat(verdict.said()).endsWith("Blocked: the checkpoint failed.");
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "3"})
  void letsExactlyTheBudgetThroughOfCallsThatRace(int limit) throws Exception {
    HookedTurn turn = HookedTurn.in(folder, Permissions.ALL, Budget.none().withToolCalls(limit));
    List<Process> hooks = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      hooks.add(turn.begin("tool", shellCall("touch x")));
    }
    List<Integer> codes = new ArrayList<>();
    for (Process hook : hooks) {
      codes.add(hook.waitFor());
    }

    assertThat(codes).filteredOn(code -> code != 3).hasSize(limit).allMatch(code -> code == 0);
    assertThat(turn.logged("stop")).hasSize(1);
    assertThat(turn.halted()).as("while calls may be running").isFalse();
    assertThat(turn.call("model", "").code()).isEqualTo(3);
    assertThat(turn.halted()).isTrue();
  }

  @Test
  void aRefusedCallIsNotCountedAndTheLastOneMayBeFollowedByAnAnswer() throws Exception {
    HookedTurn turn = HookedTurn.in(folder, Permissions.SAFE, Budget.none().withToolCalls(1));

    assertThat(turn.call("tool", shellCall("rm x")).code()).isEqualTo(2);
    assertThat(turn.call("tool", shellCall("ls"))).isEqualTo(RUNS);
    assertThat(turn.call("model", "")).isEqualTo(RUNS);
    assertThat(turn.logged("stop")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "300, , 120;120, ",
    "300, , 120;120;120, budget of 300 tokens",
    "300, , 200 0 total;250 0 total, ",
    "300, , 120;\"\", did not report",
    ", 0.0001, 120 0.00004;120 0.00004, ",
    ", 0.0001, 120 6e-5;120 0.00006, budget of 0.0001 USD",
    ", 5, 120 -, ",
    ", 5, 120, no price"
  })
  void stopsOnceUsageReachesALimitOrCannotBeKnown(
      Long tokens, Double usd, String replies, String cause) throws Exception {
    Budget budget = tokens == null ? Budget.none().withUsd(usd) : Budget.none().withTokens(tokens);
    HookedTurn turn = HookedTurn.in(folder, Permissions.ALL, budget);
    for (String reply : replies.split(";", -1)) {
      assertThat(turn.call("usage " + reply, "")).isEqualTo(RUNS);
    }

    assertThat(turn.call("tool", shellCall("ls")).code()).isEqualTo(cause == null ? 0 : 3);
    if (cause != null) {
      assertThat(turn.logged("stop").get(0).get("message").asText()).contains(cause);
    }
  }

  @Test
  void anApprovalWaitsForItsAnswerAndTheReasonStaysText() throws Exception {
    HookedTurn turn = HookedTurn.in(folder, Permissions.ASK, Budget.none().withToolCalls(1));
    String reason = "Keep \"it\" \\n \\c\n$(touch x) %s é";

    Process denied = turn.begin("tool", shellCall("rm \"é\""));
    JsonNode request = awaitRequest(turn, 1);
    assertThat(request.get("call")).isEqualTo(Json.parse(shellCall("rm \"é\"")));
    answer(request, "false " + Json.text(Json.object().textNode(reason)));
    assertThat(verdictOf(denied))
        .isEqualTo(new Verdict(2, "Denied: this call did not run. Reason: " + reason));
    assertThat(turn.logged("approval_result").get(0).get("reason").asText()).isEqualTo(reason);

    Process allowed = turn.begin("tool", shellCall("rm y"));
    answer(awaitRequest(turn, 2), "true null");
    assertThat(verdictOf(allowed)).isEqualTo(RUNS);

    assertThat(turn.call("tool", shellCall("rm z")).code()).isEqualTo(3);
    assertThat(turn.logged("approval_request")).as("nobody is asked in vain").hasSize(2);
  }

  @Test
  void aHookThatIsEndedWhileItWaitsSaysNo() throws Exception {
    HookedTurn turn = HookedTurn.in(folder, Permissions.ASK, Budget.none());
    Process hook = turn.begin("tool", shellCall("rm x"));
    awaitRequest(turn, 1);

    hook.toHandle().destroy();

    assertThat(hook.waitFor()).isEqualTo(2);
    assertThat(turn.logged("approval_result").get(0).get("allow").asBoolean(true)).isFalse();
  }

  private static JsonNode awaitRequest(HookedTurn turn, int number) throws Exception {
    while (turn.logged("approval_request").size() < number) {
      Thread.sleep(10);
    }
    return turn.logged("approval_request").get(number - 1);
  }

  private void answer(JsonNode request, String answer) throws Exception {
    Path draft = Files.writeString(folder.resolve("draft"), "1 " + answer + "\n");
    Files.move(draft, folder.resolve("approvals/" + request.get("id").asText() + ".answer"));
  }
}
