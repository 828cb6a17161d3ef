package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static dev.offstage.functions.Events.parse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The decisions that the state machine asks for, made in the order in which it asks. */
@Execution(ExecutionMode.CONCURRENT)
class WorkflowLoopTest {
  private static final String PASSES_THE_SECOND_TIME =
      "[ -e tried ] || { touch tried; echo $WHY; exit 3; }";

  @TempDir Path home;

  @Test
  void aFailedCheckIsToldToTheNextAttemptAndOnlyAPassedOneIsPushed() {
    try (Stack stack = Stack.local(home)) {
      stack.finishedSession("s", "hi");
      ObjectNode input =
          json(
              "{'request': {'sessionId': 's', 'prompt': 'Fix it', 'runEnv': {'WHY': 'off-by-one'}}, 'attempts': 3, 'push': {'branch': 'fix'}}");

      JsonNode step = run(stack, input.put("check", PASSES_THE_SECOND_TIME));

      assertThat(step.at("/result/attempts").asInt()).isEqualTo(2);
      assertThat(step.at("/result/stopReason").asText()).isEqualTo("finished");
      // The mock agent says its prompt back.
      assertThat(step.at("/result/text").asText()).contains("exit code 3", "off-by-one");
      assertThat(step.get("push"))
          .isEqualTo(
              json(
                  "{'action': 'push', 'sessionId': 's', 'branch': 'fix', 'runEnv': {'WHY': 'off-by-one'}}"));
      assertThat(stack.call(Route.TURNS, "{'sessionId': 's'}").body().get("turns")).hasSize(5);
    }
  }

  @Test
  void runningOutOfAttemptsKeepsTheWorkEvenFromTheRuleThatFollowsAFailure() {
    try (Stack stack = Stack.local(home)) {
      ObjectNode input = mock().put("check", "seq 50000; false");

      JsonNode step = run(stack, input);
      ended(stack, "FAILED", input);

      JsonNode cause = parse(step.at("/failure/Cause").asText());
      assertThat(step.at("/failure/Error").asText()).isEqualTo("Offstage.CheckFailed");
      assertThat(step.get("keep").asBoolean()).isTrue();
      assertThat(cause.toString()).hasSizeLessThan(32_768);
      assertThat(cause.get("text").asText().strip()).endsWith("50000");
      String sessionId = cause.get("sessionId").asText();
      assertThat(cause.get("advice").asText()).contains("/sessions/" + sessionId + "/diff");
      stack.status(sessionId).succeeded();
    }
  }

  @Test
  void anAnswerThatDoesNotFitItsSchemaIsAskedForAgainAndNotChecked() {
    try (Stack stack = Stack.local(home)) {
      ObjectNode input = mock().put("attempts", 2).put("check", "true");
      input
          .withObjectProperty("request")
          .set("outputSchema", json("{'type': 'object', 'required': ['risk']}"));

      JsonNode step = run(stack, input);

      JsonNode cause = parse(step.at("/failure/Cause").asText());
      assertThat(step.at("/failure/Error").asText()).isEqualTo("Offstage.CheckFailed");
      assertThat(cause.get("attempts").asInt()).isEqualTo(2);
      assertThat(stack.status(cause.get("sessionId").asText()).text("text"))
          .contains("does not fit the schema");
    }
  }

  @Test
  void aStoppedExecutionCancelsItsCheckAndTheFailureSaysWhy() {
    try (Stack stack = Stack.local(home)) {
      ObjectNode input = mock().put("check", "sleep 600").put("keep", true);
      Answer first = stack.send(Route.CREATE, payload("workflow", input)).succeeded();
      stack.drain(Shape.DIRECT, first);
      String check =
          stack
              .send(Route.CREATE, payload("advance", input).put("turnId", first.text("turnId")))
              .text("turnId");

      ended(stack, "ABORTED", input);

      JsonNode failure =
          stack
              .send(Route.CREATE, payload("advance", input).put("turnId", check))
              .body()
              .get("failure");
      assertThat(failure.get("Error").asText()).isEqualTo("Offstage.TurnFailed");
      assertThat(parse(failure.get("Cause").asText()).get("stopReason").asText())
          .isEqualTo("cancelled");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'attempts': 1.5}             | attempts must be a whole number
          {'check': ' '}                | check must not be empty
          {'Check': 'true'}             | Write it as check
          {'push': {'branch': 'fix'}}   | request.repo is required
          """)
  void whatWouldFailAfterTheWorkIsRefusedBeforeIt(String fields, String words) {
    try (Stack stack = Stack.local(home)) {
      stack.send(Route.CREATE, payload("workflow", mock().setAll(json(fields)))).isInvalid(words);

      assertThat(home).isEmptyDirectory();
    }
  }

  /** How long the state machine then keeps trying is in {@code WorkflowLimitsTest}. */
  @ParameterizedTest
  @CsvSource({
    "POST /api/sandbox$, 400, out of runners",
    "GET /api/sandbox, 404, Not Found",
    "GET /api/sandbox/, 401, Invalid credentials",
    "GET /api/sandbox/, 400, something new",
    "execute, 400, failed to get sandbox public status",
    "execute, 404, sandbox not found",
    "DELETE, 404, Sandbox not found"
  })
  void anOutageOfAnyRouteInAnyWordsGivesOnlyFailuresThatAreTriedAgain(
      String route, int status, String words) {
    try (Stack stack = Stack.cloud(home)) {
      Fault outage =
          new Fault.Answer(Reply.json(status, Json.text(Json.object().put("message", words))));
      List<String> codes = new ArrayList<>();
      BiFunction<Route, ObjectNode, Answer> throughOutage =
          (function, payload) -> {
            stack.traffic.injectAlways(route, outage);
            stack.context.remainingMillis = 1500;
            Answer during = stack.send(function, payload);
            codes.add(during.text("code"));
            stack.traffic.reset();
            stack.context.remainingMillis = 28_000;
            return stack.send(function, payload);
          };

      Answer start = throughOutage.apply(Route.CREATE, payload("workflow", mock()));
      stack.drain(Shape.DIRECT, start);
      Answer step =
          throughOutage.apply(
              Route.CREATE, payload("advance", mock()).put("turnId", start.text("turnId")));
      throughOutage
          .apply(
              Route.DELETE, json("{'action': 'delete'}").put("sessionId", start.text("sessionId")))
          .succeeded();

      assertThat(step.body().at("/result/text").asText()).isEqualTo("Fix it");
      assertThat(codes)
          .filteredOn(code -> !code.isEmpty())
          .isNotEmpty()
          .isSubsetOf(
              "upstream_unavailable",
              "sandbox_not_ready",
              status == 401 ? "upstream_rejected" : "");
      assertThat(stack.daytona.sandboxes()).isEmpty();
      assertThat(stack.aws.items()).isEmpty();
    }
  }

  /** The last step. Every call is made twice, as a retry would, and must give the same. */
  private static JsonNode run(Stack stack, ObjectNode input) {
    JsonNode step = stack.send(Route.CREATE, payload("workflow", input)).succeeded().body();
    ObjectNode status = json("{}").put("sessionId", step.get("sessionId").asText());
    while (step.has("turnId")) {
      status.set("turnId", step.get("turnId"));
      Stack.until(() -> stack.call(Shape.DIRECT, Route.STATUS, status).body().has("stopReason"));
      ObjectNode advance = payload("advance", input).set("turnId", step.get("turnId"));
      step = stack.send(Route.CREATE, advance).succeeded().body();
      assertThat(stack.send(Route.CREATE, advance).body()).isEqualTo(step);
    }
    return step;
  }

  private static ObjectNode mock() {
    return json("{'request': {'provider': 'mock', 'prompt': 'Fix it'}}");
  }

  private static ObjectNode payload(String action, ObjectNode input) {
    return json("{'executionArn': 'one'}").put("action", action).set("input", input);
  }

  private static void ended(Stack stack, String status, ObjectNode input) {
    ObjectNode event = Events.sample("workflow-stopped");
    event
        .withObjectProperty("detail")
        .put("executionArn", "one")
        .put("status", status)
        .put("input", input.toString());
    stack.send(Route.CANCEL, event).succeeded();
  }
}
