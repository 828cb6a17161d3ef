package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The calls that the state machine and its EventBridge rule make. */
class WorkflowTest {
  private Stack stack;

  @BeforeEach
  void open(@TempDir Path home) {
    stack = Stack.local(home);
  }

  @AfterEach
  void close() {
    stack.close();
  }

  @Test
  void aRetriedStartFindsItsTurnAndAnotherExecutionGetsItsOwn() {
    ObjectNode request = json("{'provider': 'mock', 'prompt': 'hi'}");
    Answer first = start("one", request).succeeded();

    assertThat(start("one", request).text("cursor")).isEqualTo(first.text("cursor"));
    assertThat(start("two", request).succeeded().text("sessionId"))
        .isNotEqualTo(first.text("sessionId"));
    start("three", json("{'provider': 'mock'}")).isInvalid("request.prompt is required");
    start("four", json("{'prompt': 'hi'}")).isInvalid("request.provider");
  }

  @Test
  void aRequestWithoutAProviderIsAFollowUp() {
    stack.finishedSession("s", "hi");
    Answer start = start("one", json("{'sessionId': 's', 'prompt': 'again'}"));

    assertThat(Stack.tokensOf(stack.drain(Shape.DIRECT, start))).isEqualTo("again");
    assertThat(start.text("sessionId")).isEqualTo("s");
  }

  @Test
  void aStoppedExecutionCancelsItsTurnAndKeepsItsSessionOnlyIfAsked() {
    ObjectNode request = slow().put("sessionId", "s").put("turnId", "t");
    start("one", request).succeeded();

    stopped("one", "SUCCEEDED", input(request, false));
    assertThat(stack.status("s").text("runPhase")).isIn("starting", "running");
    stopped("one", "TIMED_OUT", input(request, true));
    assertThat(stack.status("s").text("runPhase")).isEqualTo("cancelled");
    stopped("one", "ABORTED", input(request, false));
    stack.status("s").isProblem(404, "session_not_found");
    stopped("one", "ABORTED", input(request, false));
  }

  @Test
  void aStatusTypedByHandIsUnderstoodOrRefusedButNeverIgnored() {
    String sessionId = start("one", slow()).text("sessionId");
    ObjectNode misspelt = Events.sample("workflow-stopped");
    misspelt.withObjectProperty("detail").put("status", "STOPPED");

    stack.send(Route.CANCEL, misspelt).isInvalid("detail.status \"STOPPED\" is unknown");
    stopped("one", " Aborted ", input(slow(), true));

    assertThat(stack.status(sessionId).text("runPhase")).isEqualTo("cancelled");
  }

  @Test
  void aLateEventSparesTheSessionsNextTurn() {
    Answer start = start("one", slow());
    stack.send(Route.CANCEL, start.body()).succeeded();
    ObjectNode next =
        json("{}").put("sessionId", start.text("sessionId")).put("prompt", Stack.SLOW_PROMPT);
    stack.call(Shape.DIRECT, Route.TURN, next).succeeded();

    stopped("one", "ABORTED", input(slow(), true));

    assertThat(stack.status(start.text("sessionId")).text("runPhase")).isIn("starting", "running");
  }

  @Test
  void anEventWithoutItsInputCancelsTheTurnAndKeepsTheSession() {
    String id = start("one", slow()).text("sessionId");

    stopped("one", "ABORTED", null);

    assertThat(stack.status(id).text("runPhase")).isEqualTo("cancelled");
  }

  @Test
  void anExecutionWhoseStartWasRefusedLeavesSomeoneElsesSessionAlone() {
    stack.call(Shape.DIRECT, Route.CREATE, slow().put("sessionId", "theirs")).succeeded();

    for (String fields :
        new String[] {
          "'provider': 'mock'",
          "'provider': 'mock', 'turnId': 'first'",
          "'turnId': 'first'",
          "'turnId': null",
          "'typo': 1"
        }) {
      ObjectNode request = json("{'sessionId': 'theirs', 'prompt': 'mine', " + fields + "}");
      assertThat(start("one", request).status()).as(fields).isIn(400, 409);
      abandon("one", request);
      stopped("one", "FAILED", input(request, false));
    }

    assertThat(stack.status("theirs").text("runPhase")).isIn("starting", "running");
  }

  @Test
  void aSessionThatTheRequestNamesIsDeletedOnlyOnceTheStartHasAnswered() {
    Answer idle = stack.call(Route.CREATE, "{'provider': 'mock', 'model': 'slow'}");
    ObjectNode request =
        json("{}").put("sessionId", idle.text("sessionId")).put("prompt", Stack.SLOW_PROMPT);
    start("one", request).succeeded();

    abandon("one", request);

    assertThat(stack.status(idle.text("sessionId")).text("runPhase")).isEqualTo("cancelled");

    ObjectNode afterStart =
        Events.sample("workflow-abandon").put("executionArn", "one").put("started", true);
    stack.send(Route.CANCEL, afterStart.set("request", request)).succeeded();

    stack.status(idle.text("sessionId")).isProblem(404, "session_not_found");
  }

  @Test
  void clearingUpAfterAnInputThatCouldStartNothingIsNoError() {
    for (String input :
        new String[] {"[]", "{}", "{\"request\": 1}", "{\"request\": {\"sessionId\": \"a b\"}}"}) {
      assertThat(stopped("one", "FAILED", input).body().path("deleted").asBoolean(true)).isFalse();
    }
  }

  private static ObjectNode slow() {
    return json("{'provider': 'mock', 'model': 'slow'}").put("prompt", Stack.SLOW_PROMPT);
  }

  private static String input(ObjectNode request, boolean keep) {
    return json("{}").put("keep", keep).set("request", request).toString();
  }

  private Answer start(String execution, ObjectNode request) {
    return stack.send(
        Route.CREATE,
        Events.sample("workflow-start").put("executionArn", execution).set("request", request));
  }

  private void abandon(String execution, ObjectNode request) {
    stack
        .send(
            Route.CANCEL,
            Events.sample("workflow-abandon")
                .put("executionArn", execution)
                .set("request", request))
        .succeeded();
  }

  private Answer stopped(String execution, String status, String input) {
    ObjectNode event = Events.sample("workflow-stopped");
    event
        .withObjectProperty("detail")
        .put("executionArn", execution)
        .put("status", status)
        .put("input", input);
    return stack.send(Route.CANCEL, event).succeeded();
  }
}
