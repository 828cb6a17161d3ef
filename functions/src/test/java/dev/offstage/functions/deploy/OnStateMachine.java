package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.real.RealPrograms;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The template's state machine, run by an outside interpreter against the packaged functions. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnStateMachine {
  EmulatedStack stack;

  @TempDir Path home;

  @BeforeAll
  void deploy(@TempDir Path scratch) throws Exception {
    stack = new EmulatedStack(scratch);
  }

  @AfterAll
  void tearDown() {
    stack.close();
  }

  @AfterEach
  void everyCallWasWithinItsRoleAndNoSessionIsLeft() throws Exception {
    stack.aws.reset();
    stack.daytona.traffic().reset();
    assertThat(stack.denied).isEmpty();
    assertThat(stack.table.scan()).doesNotContain("sessionId");
    assertThat(stack.daytona.sandboxes()).isEmpty();
  }

  /** Gives {@code {output | error and cause, retried, largestState}}. */
  JsonNode execute(Object input) throws Exception {
    String arn = Template.arn("states", "execution:offstage:" + home.getFileName());
    Path job = home.resolve("job.json");
    JSON.writeValue(
        job.toFile(), Map.of("definition", Template.definition(), "arn", arn, "input", input));
    Path interpreter =
        RealPrograms.program("local-sfn").toRealPath().resolveSibling("../build/main.node.cjs");
    ProcessBuilder node =
        RealPrograms.command(
            home, "node", Checkout.resource("execute.cjs"), interpreter.toString(), job.toString());
    node.environment()
        .putAll(
            Map.of(
                "AWS_ENDPOINT_URL",
                stack.url(),
                "AWS_REGION",
                Template.REGION,
                "AWS_ACCESS_KEY_ID",
                "Workflow",
                "AWS_SECRET_ACCESS_KEY",
                FakeAws.SECRET_KEY,
                "AWS_MAX_ATTEMPTS",
                "1")); // Retrying is the definition's job.
    return JSON.readTree(Checkout.run(node));
  }

  static ObjectNode mock(String prompt) {
    return JSON.createObjectNode().put("provider", "mock").put("prompt", prompt);
  }

  ObjectNode claude(String prompt) {
    ObjectNode request = mock(prompt).put("provider", "claude").put("model", "claude-sonnet-4-6");
    request
        .putObject("env")
        .put("ANTHROPIC_BASE_URL", stack.model.url())
        .put("CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC", "1");
    return request;
  }

  static ObjectNode about(JsonNode outcome, String action) {
    return JSON.createObjectNode()
        .put("action", action)
        .set("sessionId", outcome.requiredAt("/output/sessionId"));
  }

  void delete(JsonNode outcome) throws Exception {
    stack.call(Route.DELETE, about(outcome, "delete"));
  }
}
