package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.aws.AwsCall;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FunctionsRealIT {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static EmulatedStack stack;

  @BeforeAll
  static void deploy(@TempDir Path scratch) throws Exception {
    stack = new EmulatedStack(scratch);
  }

  @AfterAll
  static void tearDown() {
    stack.close();
  }

  @AfterEach
  void noFunctionMadeACallThatItsRoleLacks() {
    assertThat(stack.denied).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "rest", "direct"})
  void everySampleIsAnswered(String shape) throws Exception {
    String sandboxId = send(Route.CREATE, shape).get("sandboxId").asText();
    assertThat(JSON.readTree(stack.table.scan()).get("Items"))
        .contains(
            JSON.valueToTree(
                Map.of("sessionId", Map.of("S", "demo"), "sandboxId", Map.of("S", sandboxId))));
    await()
        .atMost(PATIENCE)
        .until(() -> send(Route.STATUS, shape).get("runPhase").asText().equals("completed"));
    assertThat(String.join("", send(Route.POLL, shape).findValuesAsText("text")))
        .isEqualTo("Hello from Offstage");
    assertThat(send(Route.BASH, shape).get("output").asText()).contains("Hello, world");
    assertThat(send(Route.READ, shape).get("output").asText()).startsWith("1: Hello, world");
    assertThat(send(Route.GREP, shape).get("output").asText()).contains("hello.txt:1:");
    assertThat(send(Route.DIFF, shape).get("diff").asText()).contains("+Hello, world");
    // The mock agent asks for no approval.
    assertThat(stack.function("ToolsFunction").invoke(sample("approve-" + shape)).toString())
        .contains("not_found");
    assertThat(send(Route.LIST, shape).findValuesAsText("sessionId")).contains("demo");
    assertThat(send(Route.TURN, shape).get("turnId").asText()).isEqualTo("second");
    assertThat(send(Route.EVENTS, shape).get("events")).isNotEmpty();
    assertThat(send(Route.CANCEL, shape).get("turnId").asText()).isEqualTo("second");
    send(Route.DELETE, shape);

    assertThat(stack.table.scan()).doesNotContain("demo");
    assertThat(stack.function("StartFunction").log())
        .contains("\"_aws\"", "demo")
        .doesNotContain("Hello from", FakeDaytona.API_KEY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"workflow-stopped", "workflow-abandon"})
  void anExecutionThatEndsBadlyLeavesNothingBehind(String event) throws Exception {
    JsonNode started = stack.call(Route.CREATE, sample("workflow-start"));

    stack.call(Route.CANCEL, sample(event));

    assertThat(stack.daytona.sandbox(started.get("sandboxId").asText()).state())
        .startsWith("destroy");
    assertThat(stack.table.scan()).doesNotContain(started.get("sessionId").asText());
  }

  @Test
  void aStartThatOnlyTheSandboxCanRefuseTakesItsEntryBack() throws Exception {
    JsonNode request =
        JSON.valueToTree(Map.of("provider", "mock", "sessionId", "nowhere", "cwd", "/dev/null/x"));

    assertThat(stack.function("StartFunction").invoke(request).get("errorType").asText())
        .isEqualTo(Template.definition().at("/States/Start/Retry/0/ErrorEquals/0").asText());
    assertThat(stack.table.scan()).doesNotContain("nowhere");
  }

  @Test
  void theWorkerRunsTheBuiltInAgentOnBothSidesOfAnApproval() throws Exception {
    stack.model.play(shell("touch made && echo Touched"), say("Done."));
    ObjectNode session = JSON.createObjectNode().put("sessionId", "worked");
    ObjectNode start = session.deepCopy().put("provider", "builtin").put("permissions", "ask");
    stack.call(Route.CREATE, start.put("prompt", "Make a file."));

    String approvalId = awaitEvent(session, "approval_request").get("id").asText();
    ObjectNode approval = session.deepCopy().put("action", "approve").put("allow", true);
    stack.call(Route.APPROVE, approval.put("approvalId", approvalId));

    assertThat(awaitEvent(session, "end").has("error")).isFalse();
    assertThat(stack.model.turns().get(1).text().lines()).contains("Touched");
    assertThat(stack.model.turns().get(1).key()).isEqualTo(EmulatedStack.MODEL_KEY);
    assertThat(stack.aws.log("-worker"))
        .map(call -> AwsCall.of(call.request()).accessKey())
        .contains("StartFunction", "ToolsFunction");
    stack.call(Route.DELETE, session.put("action", "delete"));
  }

  private static JsonNode awaitEvent(ObjectNode session, String type) {
    JsonNode replay = session.deepCopy().put("cursor", "start");
    return await()
        .atMost(PATIENCE)
        .until(
            () ->
                stack
                    .call(Route.POLL, replay)
                    .get("events")
                    .valueStream()
                    .filter(event -> event.get("type").asText().equals(type))
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  private static JsonNode send(Route route, String shape) throws Exception {
    String name = route == Route.CREATE ? "start" : route.name().toLowerCase(Locale.ROOT);
    JsonNode reply = stack.call(route, sample(name + "-" + shape));
    if (shape.equals("direct")) {
      return reply;
    }
    assertThat(reply.get("statusCode").asInt()).as("%s", reply).isBetween(200, 204);
    return JSON.readTree(reply.path("body").asText());
  }

  private static JsonNode sample(String name) {
    return Checkout.json("events/" + name + ".json");
  }
}
