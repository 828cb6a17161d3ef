package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.git.FakeGitHub;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.testkit.model.ModelRequest;
import dev.offstage.testkit.model.ScriptedModel;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The loop: agent, check, repair and push. */
class CheckedWorkflowRealIT extends OnStateMachine {
  private static final Map<String, String> BROKEN =
      Map.of(
          "add.sh", "echo $(($1 - $2))\n",
          "test.sh",
              "sum=$(sh add.sh 2 3); [ $sum = 5 ] || { echo \"2 + 3 gave $sum\"; exit 1; }\n");

  @Test
  void aFailingTestIsMendedAtTheSecondAttemptAndOnePullRequestIsOpened() throws Exception {
    stack.model.play(
        shell("echo 'echo $(($1 * $2))' >add.sh"), say("Fixed."),
        shell("echo 'echo $(($1 + $2))' >add.sh"), say("Really fixed."));
    Map<String, Object> push = Map.of("branch", "fix", "pullRequest", Map.of("title", "Fix add"));

    JsonNode output =
        execute(
                Map.of(
                    "request",
                    on("acme/app", claude("Fix add.")),
                    "check",
                    "sh test.sh",
                    "attempts",
                    3,
                    "push",
                    push))
            .required("output");

    assertThat(lastRequests(2).get(0).text()).contains("2 + 3 gave 6");
    assertThat(output.get("attempts").asInt()).isEqualTo(2);
    assertThat(output.get("text").asText()).isEqualTo("Really fixed.");
    assertThat(output.get("stopReason").asText()).isEqualTo("finished");
    assertThat(output.at("/usage/outputTokens").asInt()).isEqualTo(4 * ScriptedModel.OUTPUT_TOKENS);
    assertThat(output.get("branch").asText()).isEqualTo("fix");
    assertThat(stack.hub.git("acme/app", "rev-list", "main..fix"))
        .isEqualTo(output.get("commit").asText());
    assertThat(stack.hub.git("acme/app", "diff", "--name-only", "main", "fix")).isEqualTo("add.sh");
    assertThat(stack.hub.git("acme/app", "show", "fix:add.sh")).isEqualTo("echo $(($1 + $2))");
    assertThat(stack.hub.pullRequests())
        .map(pull -> pull.get("html_url"))
        .containsExactly(output.get("pullRequestUrl"));
    assertThat(stack.aws.log("/invocations"))
        .noneMatch(call -> call.request().text().contains(FakeGitHub.TOKEN));
  }

  @Test
  void runningOutOfAttemptsPushesNothingAndKeepsTheSession() throws Exception {
    JsonNode outcome =
        execute(
            Map.of(
                "request",
                on("acme/stuck", mock("Try.")),
                "check",
                "sh test.sh",
                "push",
                Map.of("branch", "fix")));

    assertThat(outcome.get("error").asText()).isEqualTo("Offstage.CheckFailed");
    assertThat(outcome.get("cause").asText()).contains("2 + 3 gave -1");
    assertThat(stack.hub.git("acme/stuck", "branch", "--list", "fix")).isEmpty();
    deleteKeptSession(outcome);
  }

  @Test
  void aRefusedPushKeepsTheSession() throws Exception {
    JsonNode outcome =
        execute(
            Map.of(
                "request",
                on("acme/main", mock("Try.")),
                "check",
                "echo >new",
                "push",
                Map.of("branch", "main")));

    assertThat(outcome.get("error").asText()).isEqualTo("Offstage.PushFailed");
    assertThat(outcome.get("cause").asText()).contains("conflict");
    deleteKeptSession(outcome);
  }

  @Test
  void anAnswerThatDoesNotFitIsAskedForAgainAndTheOneThatFitsIsReturned() throws Exception {
    stack.model.play(say("{\"risk\": \"some\"}"), say("{\"risk\": 2}"));
    ObjectNode request = mock("Rate it.").put("provider", "builtin");
    request
        .withObject("/outputSchema")
        .put("type", "object")
        .withObject("/properties/risk")
        .put("type", "integer");

    JsonNode output = execute(Map.of("request", request, "attempts", 2)).required("output");

    assertThat(output.get("output")).hasToString("{\"risk\":2}");
    assertThat(lastRequests(1).get(0).text()).contains("does not fit the schema", "risk");
  }

  @Test
  void anOutageThatLooksLikeABadKeyCostsNeitherTheStartNorTheTurn() throws Exception {
    Traffic daytona = stack.daytona.traffic();
    Runnable outage =
        () -> {
          for (int nth = 1; nth <= 6; nth++) {
            daytona.inject(nth, new Fault.Refuse(401, 0));
          }
        };
    outage.run();
    daytona.inject(1, "execute", new Fault.Then(outage));

    JsonNode outcome = execute(Map.of("request", mock("Still here.")));

    assertThat(outcome.at("/output/text").asText()).as("%s", outcome).isEqualTo("Still here.");
    assertThat(outcome.get("retried").toString()).contains("Status");
  }

  @Test
  void anOutageThatLooksLikeABadKeyDoesNotCostThePatch() throws Exception {
    String refusal =
        "{\"errorType\":\"dev.offstage.functions.RejectedException\",\"errorMessage\":\"upstream_rejected\"}";
    stack.aws.inject(
        1,
        "ToolsFunction",
        new Fault.Answer(Reply.json(200, refusal).withHeader("X-Amz-Function-Error", "Unhandled")));

    JsonNode outcome =
        execute(Map.of("request", on("acme/late", mock("Hi")), "check", "echo new >file"));

    assertThat(outcome.at("/output/diff").asText()).as("%s", outcome).contains("+new");
  }

  private List<ModelRequest> lastRequests(int count) {
    List<ModelRequest> all = stack.model.turns();
    return all.subList(all.size() - count, all.size());
  }

  private ObjectNode on(String repository, ObjectNode request) {
    request.putObject("repo").put("url", stack.hub.create(repository, BROKEN));
    request.putArray("secrets").add("GITHUB_TOKEN");
    return request;
  }

  private void deleteKeptSession(JsonNode outcome) throws Exception {
    // Not parsed: this interpreter's JsonToString loses the backslashes of a cause within a cause.
    String sessionId =
        outcome.get("cause").asText().replaceFirst("(?s).*?\"sessionId\":\"([^\"]+).*", "$1");
    ObjectNode session = JSON.createObjectNode().put("sessionId", sessionId);
    stack.call(Route.STATUS, session.put("action", "status"));
    stack.call(Route.DELETE, session.put("action", "delete"));
  }
}
