package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The built-in agent's worker starts from the jar, and outlives the command that started it. */
class ApprovalIT extends WithPackagedCli {
  @Test
  void aCallWaitsForApproveAndAReplayDoesNotAskAgain() throws Exception {
    try (ScriptedModel model =
        ScriptedModel.start(
            Step.shell("touch denied"), Step.shell("touch allowed"), Step.say("Done."))) {
      cli.environment().put("ANTHROPIC_API_KEY", "sk-made-up");
      cli.environment().put("ANTHROPIC_BASE_URL", model.url());
      cli.run(
              "run",
              "--agent",
              "builtin",
              "--permissions",
              "ask",
              "--session",
              "s",
              "--detach",
              "go")
          .succeeded();

      cli.run("approve", "s", awaitRequest(0), "--deny", "--reason", "not that one").succeeded();
      String second = awaitRequest(1);
      assertThat(cli.folder()).isEmptyDirectory();
      Running.Result waiting = cli.run("status", "s").succeeded();
      assertThat(waiting.stdout())
          .contains("waitingFor: approval " + second + " of Bash touch allowed");
      assertThat(waiting.stderr()).contains("offstage approve s " + second);
      cli.run("approve", "s", second).succeeded();
      await().atMost(Running.PATIENCE).until(() -> Files.exists(cli.folder().resolve("allowed")));
      Running.Result replay = cli.run("watch", "s").succeeded();

      assertThat(cli.folder().toFile().list()).containsExactly("allowed");
      assertThat(model.turns().get(1).text()).contains("not that one");
      assertThat(replay.stdout()).isEqualTo("Done.\n");
      assertThat(replay.stderr())
          .containsSubsequence("Denied: not that one", "Allowed")
          .doesNotContain("needs approval");
    }
  }

  private String awaitRequest(int index) {
    return await()
        .atMost(Running.PATIENCE)
        .until(this::requestIds, ids -> ids.size() > index)
        .get(index);
  }

  private List<String> requestIds() throws Exception {
    JsonNode page =
        cli.feed("{\"sessionId\": \"s\", \"cursor\": \"start\"}", "invoke", "poll").json();
    return page.path("events")
        .valueStream()
        .filter(event -> event.path("type").asText().equals("approval_request"))
        .map(event -> event.path("id").asText())
        .toList();
  }
}
