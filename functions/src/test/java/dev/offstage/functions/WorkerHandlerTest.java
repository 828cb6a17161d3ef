package dev.offstage.functions;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.model.ScriptedModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class WorkerHandlerTest {
  private static final String KEY = "made-up-model-key";

  private final BlockingQueue<byte[]> invocations = new LinkedBlockingQueue<>();

  @Test
  void startAHandoverAndAnApprovalEachInvokeTheWorkerWhichTakesItsKeyFromTheSecret(
      @TempDir Path home) throws Exception {
    try (Stack stack = Stack.cloud(home);
        ScriptedModel model = ScriptedModel.start(shell("touch x && ls"), say("Made it."))) {
      stack.aws.putSecret("keys", "{\"ANTHROPIC_API_KEY\": \"" + KEY + "\"}");
      stack.aws.onInvoke((function, payload) -> invocations.add(payload));
      stack.set("OFFSTAGE_SECRET", "keys").set("OFFSTAGE_WORKER", "worker:live");
      stack.set("ANTHROPIC_BASE_URL", model.url());
      String request =
          "{'provider': 'builtin', 'sessionId': 's', 'permissions': 'ask', 'prompt': 'Go'}";
      Answer start = stack.call(Route.CREATE, request).succeeded();

      assertThat(runNextWorker(stack, 0)).isEqualTo("out_of_time");
      assertThat(runNextWorker(stack, 900_000)).isEqualTo("waiting");
      ObjectNode approval = Json.object().put("sessionId", "s").put("allow", true);
      Stack.until(
          () -> {
            stack.call(Route.POLL, "{'sessionId': 's', 'wait': 5}").events().stream()
                .filter(event -> event.path("type").asText().equals("approval_request"))
                .forEach(event -> approval.set("approvalId", event.get("id")));
            return approval.has("approvalId");
          });
      stack.restart().call(Shape.DIRECT, Route.APPROVE, approval).succeeded();
      assertThat(runNextWorker(stack, 900_000)).isEqualTo("ended");

      List<JsonNode> events = stack.drain(Shape.DIRECT, start);
      assertThat(Stack.tokensOf(events)).isEqualTo("Made it.");
      assertThat(events).anyMatch(event -> event.path("output").asText().equals("x\n"));
      assertThat(model.turns()).hasSize(2).allMatch(sent -> sent.key().equals(KEY));
      assertThat(stack.traffic.log("^daytona"))
          .isNotEmpty()
          .noneMatch(exchange -> exchange.request().text().contains(KEY));
      assertThat(invocations).isEmpty();
    }
  }

  /** Each in a new process, as far as it can tell. */
  private String runNextWorker(Stack stack, int millis) throws Exception {
    FakeContext context = new FakeContext();
    context.remainingMillis = millis;
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    new WorkerHandler(stack.restart().deployment())
        .handleRequest(new ByteArrayInputStream(invocations.take()), reply, context);
    return Json.parse(reply.toByteArray()).path("outcome").asText();
  }
}
