package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.http.Fault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A session's life on the Daytona and AWS stand-ins, through each shape of event. */
class SessionFlowTest {
  private static final String SESSION = "{'sessionId': 's'}";

  @TempDir Path home;

  @ParameterizedTest
  @EnumSource
  void aSessionRunsTurnsUntilItIsDeleted(Shape shape) {
    int created = shape == Shape.DIRECT ? 200 : 201;
    String prompt = "-n \"two\" 'words' $(id) `id` \\ é 😀\n";
    ObjectNode create = json("{'provider': 'mock', 'sessionId': 's'}").put("prompt", prompt);
    try (Stack stack = Stack.cloud(home)) {
      Answer start = stack.call(shape, Route.CREATE, create);
      assertThat(start.status()).isEqualTo(created);
      assertThat(start.text("turnId")).isEqualTo("first");
      List<JsonNode> events = stack.drain(shape, start);
      assertThat(Stack.tokensOf(events)).isEqualTo(prompt);
      assertThat(events).last().isEqualTo(json("{'type': 'end'}"));

      assertThat(stack.call(shape, Route.CREATE, create).status()).isEqualTo(200);
      stack.call(shape, Route.CREATE, create.put("prompt", "other")).isProblem(409, "conflict");

      // Reading consumes nothing; the shared cursor gives each event once.
      assertThat(stack.call(shape, Route.EVENTS, SESSION).events()).isEqualTo(events);
      assertThat(stack.call(shape, Route.STATUS, SESSION).text("text")).isEqualTo(prompt);
      assertThat(stack.call(shape, Route.POLL, SESSION).events()).isEqualTo(events);
      assertThat(stack.call(shape, Route.POLL, SESSION).succeeded().events()).isEmpty();

      String turn = "{'sessionId': 's', 'turnId': 't2', 'prompt': 'again'}";
      Answer second = stack.call(shape, Route.TURN, turn);
      assertThat(second.status()).isEqualTo(created);
      assertThat(stack.call(shape, Route.TURN, turn).status()).isEqualTo(200);
      assertThat(Stack.tokensOf(stack.drain(shape, second))).isEqualTo("again");
      assertThat(
              stack.call(shape, Route.STATUS, "{'sessionId': 's', 'turnId': 'first'}").text("text"))
          .isEqualTo(prompt);

      for (int time = 0; time < 2; time++) {
        Answer deleted = stack.call(shape, Route.DELETE, SESSION);
        assertThat(deleted.status()).isEqualTo(shape == Shape.DIRECT ? 200 : 204);
        assertThat(deleted.body()).isEmpty();
      }
      assertThat(stack.aws.items()).isEmpty();
      Stack.until(() -> stack.daytona.sandboxes().isEmpty());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRefusedRequestLeavesTheRunningTurnAsItWas(Shape shape) {
    ObjectNode create = json("{'provider': 'mock', 'model': 'slow', 'sessionId': 's'}");
    try (Stack stack = Stack.cloud(home)) {
      Answer start = stack.call(shape, Route.CREATE, create.put("prompt", Stack.SLOW_PROMPT));
      List<JsonNode> items = stack.aws.items();

      stack
          .call(shape, Route.TURN, "{'sessionId': 's', 'prompt': 'x'}")
          .isProblem(409, "turn_running");
      stack
          .call(shape, Route.CREATE, "{'provider': 'hal', 'prompt': 'x'}")
          .isInvalid("hal", "mock");
      stack
          .call(shape, Route.TURN, "{'sessionId': 'no', 'prompt': 'x'}")
          .isProblem(404, "session_not_found");
      stack.call(shape, Route.POLL, "{'sessionId': 'no'}").isProblem(404, "session_not_found");
      stack
          .call(shape, Route.CANCEL, "{'sessionId': 's', 'turnId': 'no'}")
          .isProblem(404, "turn_not_found");
      stack.call(shape, Route.POLL, "{'sessionId': 's', 'cursor': 'forged'}").isInvalid("cursor");
      stack
          .call(
              shape, Route.CREATE, json("{'provider': 'mock'}").put("prompt", "x".repeat(4 << 20)))
          .isTooLarge();

      assertThat(stack.aws.items()).isEqualTo(items);
      assertThat(stack.daytona.sandboxes()).hasSize(1);
      assertThat(stack.status("s").text("runPhase")).isIn("starting", "running");
      assertThat(stack.call(shape, Route.CANCEL, SESSION).body())
          .isEqualTo(json("{'sessionId': 's', 'turnId': 'first', 'runPhase': 'cancelled'}"));
      assertThat(stack.drain(shape, start))
          .last()
          .isEqualTo(json("{'type':'end','error':'cancelled'}"));
    }
  }

  @Test
  void aSessionWithoutAPromptIsIdleAndItsRepliesAreValidPayloads() {
    try (Stack stack = Stack.local(home)) {
      Answer start = stack.call(Shape.HTTP, Route.CREATE, "{'provider': 'mock'}").succeeded();
      Answer page = stack.call(Shape.HTTP, Route.POLL, (ObjectNode) start.body()).succeeded();

      assertThat(page.events()).isEmpty();
      assertThat(page.body().path("running").asBoolean(true)).isFalse();
      for (Answer answer :
          List.of(
              start,
              stack.send(Route.POLL, page.body()),
              stack.call(Shape.HTTP, Route.CANCEL, (ObjectNode) page.body()),
              stack.call(
                  Shape.HTTP,
                  Route.STATUS,
                  json("{}").put("sessionId", start.text("sessionId"))))) {
        assertThat(answer.succeeded().text("runPhase")).isEqualTo("idle");
      }
    }
  }

  @Test
  void aRepeatedCreateWithoutAPromptSaysWhereTheSessionNowStands() {
    String create = "{'provider': 'mock', 'model': 'slow', 'sessionId': 's'}";
    try (Stack stack = Stack.local(home)) {
      stack.call(Route.CREATE, create).succeeded();
      assertThat(stack.call(Route.CREATE, create).text("runPhase")).isEqualTo("idle");

      stack.call(Shape.DIRECT, Route.TURN, json(SESSION).put("prompt", Stack.SLOW_PROMPT));
      assertThat(stack.call(Route.CREATE, create).text("runPhase")).isIn("starting", "running");

      stack.call(Route.CANCEL, SESSION).succeeded();
      assertThat(stack.call(Route.CREATE, create).text("runPhase")).isEqualTo("cancelled");
    }
  }

  @Test
  void aStartsReplyIsAPayloadForPollAndCancel() {
    try (Stack stack = Stack.local(home)) {
      Answer start = stack.finishedSession("s", "one two");
      Answer page = stack.send(Route.POLL, start.body());

      assertThat(Stack.tokensOf(page.events())).isEqualTo("one two");
      assertThat(stack.send(Route.POLL, page.body()).succeeded().events()).isEmpty();
      assertThat(stack.send(Route.CANCEL, start.body()).text("runPhase")).isEqualTo("completed");
    }
  }

  @Test
  void aBlockedCommandIsAResultAndBadToolInputIsAnError() {
    try (Stack stack = Stack.local(home)) {
      stack.call(Route.CREATE, "{'provider': 'mock', 'sessionId': 's'}").succeeded();

      Answer blocked =
          stack.call(Shape.HTTP, Route.BASH, "{'sessionId': 's', 'command': 'touch x'}");
      assertThat(blocked.succeeded().body().path("blocked").asBoolean()).isTrue();
      assertThat(blocked.text("output")).startsWith("Blocked:");
      stack.call(Shape.HTTP, Route.READ, "{'sessionId': 's', 'path': 1}").isInvalid("path");
      stack.call(Shape.HTTP, Route.GREP, SESSION).isInvalid("pattern");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP", "DIRECT"})
  void aSlowSandboxIsAnsweredWithinTheInvocationWithIdsThatCarryOn(Shape shape) {
    try (Stack stack = Stack.cloud(home)) {
      stack.call(Route.POLL, SESSION).isProblem(404, "session_not_found"); // Loads the clients.
      stack.daytona.createTime(Duration.ofHours(1)).blockTime(Duration.ZERO);
      stack.context.remainingMillis = 3_000;
      ObjectNode create = json("{'provider': 'mock', 'prompt': 'hi'}");
      Answer late = stack.call(shape, Route.CREATE, create).isProblem(503, "sandbox_not_ready");

      stack.context.remainingMillis = 29_000;
      stack.daytona.sandboxes().forEach(sandbox -> sandbox.settle());
      create.put("sessionId", late.text("sessionId")).put("turnId", late.text("turnId"));
      assertThat(Stack.tokensOf(stack.drain(shape, stack.call(shape, Route.CREATE, create))))
          .isEqualTo("hi");
      assertThat(stack.daytona.sandboxes()).hasSize(1);
    }
  }

  @Test
  void aFollowUpThatMayBeRetriedCarriesItsIds() {
    try (Stack stack = Stack.cloud(home)) {
      stack.finishedSession("s", "hi");
      stack.traffic.injectAlways("^aws", Fault.SERVER_ERROR);
      stack.context.remainingMillis = 1_500;

      Answer failed = stack.call(Shape.REST, Route.TURN, "{'sessionId': 's', 'prompt': 'x'}");

      assertThat(failed.isProblem(503, "upstream_unavailable").text("sessionId")).isEqualTo("s");
      assertThat(failed.text("turnId")).isNotEmpty();
    }
  }
}
