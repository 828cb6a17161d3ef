package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What keeps a deployment tidy and awake, and how its sessions are listed. */
class UpkeepTest {
  @TempDir Path home;

  @Test
  void theSweepRemovesOnlyEntriesWhoseSandboxIsGoneHoweverManyCallsItTakes() throws Exception {
    try (Stack stack = Stack.cloud(home).set("OFFSTAGE_WORKER", "worker:live")) {
      create(stack, "asleep").archive();
      create(stack, "deleted").delete();
      String alive = create(stack, "alive").id();
      stack.aws.putItem("long-gone", Ids.random());
      stack.aws.putItem("elsewhere", "local-0123456789abcdef");
      stack.aws.putItem("unsure", "unsure-sandbox");
      stack.traffic.reset();
      stack.traffic.injectAlways("sandbox/" + alive, new Fault.Refuse(404, 0));
      stack.traffic.injectAlways("unsure-sandbox", new Fault.Refuse(429, 600));
      BlockingQueue<byte[]> invocations = new LinkedBlockingQueue<>();
      stack.aws.onInvoke((function, payload) -> invocations.add(payload));

      int calls = 1;
      byte[] event = Json.bytes(json("{'action': 'sweep'}"));
      for (; work(stack, event).path("outcome").asText().equals("out_of_time"); calls++) {
        event = invocations.take();
      }

      assertThat(calls).as("with no time to spare, each call checks one entry").isEqualTo(6);
      assertThat(stack.aws.items())
          .map(item -> item.at("/sessionId/S").asText())
          .containsExactlyInAnyOrder("asleep", "alive", "elsewhere", "unsure");
      assertThat(stack.traffic.log("^daytona"))
          .allMatch(sent -> sent.request().toString().startsWith("daytona-api GET"));
    }
  }

  @Test
  void aWorkerThatThrowsLogsAFaultUnderItsStack() {
    try (Stack stack =
        Stack.cloud(home).set("OFFSTAGE_STACK", "prod").set("DAYTONA_API_KEY", "wrong")) {
      stack.aws.putItem("s", Ids.random());

      assertThatThrownBy(() -> work(stack, Json.bytes(json("{'action': 'sweep'}"))))
          .hasMessageContaining("DAYTONA_API_KEY");

      JsonNode line = stack.lastLogLine();
      assertThat(line.toString())
          .contains(
              "\"function\":\"worker\"", "\"faults\":1", "\"stack\":\"prod\"", "upstream_rejected");
      assertThat(line.at("/_aws/CloudWatchMetrics/0/Dimensions"))
          .hasToString("[[\"function\"],[\"stack\",\"function\"],[\"stack\"]]");
      assertThat(stack.aws.items()).hasSize(1);
    }
  }

  @Test
  void everyFunctionAnswersAPingWithNoRequest() {
    try (Stack stack = Stack.cloud(home)) {
      for (LambdaFunction function : LambdaFunction.values()) {
        stack.invoke(function, Json.bytes(json("{'action': 'ping'}"))).succeeded();
      }

      assertThat(stack.traffic.count()).isZero();
    }
  }

  @Test
  void aWorkerWhoseVersionHasGoneInactiveIsInvokedAgain() {
    try (Stack stack = Stack.cloud(home).set("OFFSTAGE_WORKER", "worker:live")) {
      Reply inactive =
          Reply.json(409, "{}").withHeader("X-Amzn-ErrorType", "SnapStartNotReadyException");
      stack.traffic.inject(1, "/invocations", new Fault.Answer(inactive));

      stack.deployment().invokeWorker(json("{}"), Deadline.none());

      assertThat(stack.traffic.log("/invocations")).map(Exchange::status).containsExactly(409, 202);
    }
  }

  @Test
  void keysThatAreStoredAfterAFirstCallAreUsedAtOnce() {
    try (Stack stack =
        Stack.cloud(home).set("DAYTONA_API_KEY", "").set("OFFSTAGE_SECRET", "keys")) {
      String request = "{'provider': 'mock', 'prompt': 'hi', 'secrets': ['OPENAI_API_KEY']}";
      ObjectNode keys = json("{}");
      stack.aws.putSecret("keys", keys.toString());
      stack
          .call(Route.CREATE, "{'provider': 'mock'}")
          .isProblem(502, "upstream_rejected", "no Daytona key");

      stack.aws.putSecret("keys", keys.put("DAYTONA_API_KEY", FakeDaytona.API_KEY).toString());
      create(stack, "s");
      stack.call(Route.CREATE, request).isInvalid("OPENAI_API_KEY");

      stack.aws.putSecret("keys", keys.put("OPENAI_API_KEY", "made-up").toString());
      stack.call(Route.CREATE, request).succeeded();
    }
  }

  @Test
  void aSessionIsNeverTakenForTheOtherBackEndsNorForgotten() {
    try (Stack stack = Stack.cloud(home).set("OFFSTAGE_TABLE", "")) {
      create(stack, "far");
      stack
          .set("OFFSTAGE_SANDBOX", "")
          .call(Route.CREATE, "{'provider': 'mock', 'sessionId': 'near'}")
          .succeeded();

      for (Route route : List.of(Route.POLL, Route.DELETE)) {
        stack
            .set("OFFSTAGE_SANDBOX", "")
            .call(route, "{'sessionId': 'far'}")
            .isProblem(422, "unsupported", "OFFSTAGE_SANDBOX=daytona");
        stack
            .set("OFFSTAGE_SANDBOX", "daytona")
            .call(route, "{'sessionId': 'near'}")
            .isProblem(422, "unsupported", "OFFSTAGE_SANDBOX=local");
      }

      assertThat(stack.call(Route.LIST, "{}").body().findValuesAsText("sessionId"))
          .containsExactly("far", "near");
    }
  }

  @Test
  void twoThousandSessionsAreListedAPageAtATimeEvenWithDaytonaDown() {
    try (Stack stack = Stack.cloud(home)) {
      IntStream.range(0, 2000).forEach(i -> stack.aws.putItem("s" + i, "sandbox-" + i));
      stack.traffic.injectAlways("^daytona", new Fault.Refuse(429, 600));

      List<String> listed = new ArrayList<>();
      ObjectNode request = json("{'limit': 200}");
      for (int page = 0; page < 10; page++) {
        JsonNode reply = stack.call(Shape.DIRECT, Route.LIST, request).succeeded().body();
        listed.addAll(reply.findValuesAsText("sessionId"));
        request.set("cursor", reply.get("cursor"));
      }

      assertThat(listed).hasSize(2000).doesNotHaveDuplicates();
      assertThat(request.hasNonNull("cursor")).isFalse();
    }
  }

  @Test
  void aListTellsOfSleepingSandboxesWithoutAToolboxRequest() {
    try (Stack stack = Stack.cloud(home)) {
      FakeSandbox host = create(stack, "host");
      stack.aws.putItem("guest", host.id());
      create(stack, "gone").delete();
      host.stop();
      stack.traffic.reset();

      Map<String, JsonNode> listed = new HashMap<>();
      stack
          .call(Shape.HTTP, Route.LIST, "{}")
          .body()
          .get("sessions")
          .forEach(one -> listed.put(one.get("sessionId").asText(), one));

      assertThat(listed.get("host").toString())
          .contains("\"provider\":\"mock\"", "createdAt", "stopped");
      assertThat(listed.get("guest").toString())
          .contains("stopped")
          .doesNotContain("provider", "createdAt");
      assertThat(listed.get("gone").path("sandboxState").asText()).isEqualTo("destroyed");
      assertThat(stack.traffic.log(FakeDaytona.TOOLBOX)).isEmpty();
    }
  }

  private static FakeSandbox create(Stack stack, String sessionId) {
    String request = "{'provider': 'mock', 'sessionId': '" + sessionId + "'}";
    return stack.daytona.sandbox(stack.call(Route.CREATE, request).succeeded().text("sandboxId"));
  }

  private static JsonNode work(Stack stack, byte[] event) throws IOException {
    stack.context.remainingMillis = 0;
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    new WorkerHandler(stack.deployment())
        .handleRequest(new ByteArrayInputStream(event), reply, stack.context);
    return Json.parse(reply.toByteArray());
  }
}
