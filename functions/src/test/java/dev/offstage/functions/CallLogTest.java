package dev.offstage.functions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Call;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Fault;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CallLogTest {
  @TempDir Path home;

  @Test
  void aCallLogsOneLineWhoseMetricsCountItsRealRequests() {
    try (Stack stack = Stack.cloud(home)) {
      stack.finishedSession("s", "hi");
      stack.context.lines.clear();
      stack.traffic.reset();

      stack.call(Shape.HTTP, Route.EVENTS, "{'sessionId': 's'}").succeeded();

      assertThat(stack.context.lines).singleElement().asString().hasLineCount(1);
      JsonNode line = stack.lastLogLine();
      assertThat(line.<ObjectNode>deepCopy().remove(java.util.List.of("_aws", "durationMs")))
          .isEqualTo(
              Events.json(
                  """
                  {'requestId': 'request-1', 'function': 'poll', 'route': 'GET /sessions/{sessionId}/events',
                   'sessionId': 's', 'turnId': 'first', 'runPhase': 'completed', 'outcome': 'ok',
                   'status': 200, 'faults': 0, 'sandboxRequests': 1}
                  """));
      assertThat(stack.traffic.log()).hasSize(2); // The other is the read of the table.
      JsonNode directive = line.at("/_aws/CloudWatchMetrics/0");
      assertThat(line.at("/_aws/Timestamp").isLong()).isTrue();
      assertThat(line.path(directive.at("/Dimensions/0/0").asText()).asText()).isEqualTo("poll");
      assertThat(directive.path("Metrics"))
          .hasSize(3)
          .allMatch(metric -> line.path(metric.path("Name").asText()).isInt());

      stack.traffic.inject(1, FakeDaytona.TOOLBOX, Fault.DROP_REPLY);
      stack.call(Shape.HTTP, Route.EVENTS, "{'sessionId': 's'}").succeeded();
      assertThat(stack.lastLogLine().path("sandboxRequests").asInt())
          .isEqualTo(stack.traffic.log("^daytona").size() - 1)
          .isGreaterThan(1);
    }
  }

  @Test
  void aRefusalIsLoggedByItsCodeAndIsNoFault() {
    try (Stack stack = Stack.local(home)) {
      stack.call(Route.POLL, "{'sessionId': 'not an id'}").isInvalid();

      assertThat(stack.lastLogLine().path("outcome").asText()).isEqualTo("invalid_request");
      assertThat(stack.lastLogLine().path("faults").asInt(1)).isZero();
      assertThat(stack.lastLogLine().has("sessionId")).isFalse();
    }
  }

  @Test
  void anUnexpectedExceptionIsAProblemAndItsMessageGoesNowhere() throws IOException {
    Handler broken =
        new Handler(LambdaFunction.POLL) {
          @Override
          Reply handle(Call call) {
            throw new IllegalStateException("hidden", new IOException("hidden too"));
          }
        };
    byte[] event = Events.sample("poll-http").toString().getBytes(UTF_8);
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    FakeContext context = new FakeContext();

    broken.handleRequest(new ByteArrayInputStream(event), reply, context);
    broken.handleRequest(new ByteArrayInputStream(event), new ByteArrayOutputStream(), null);

    assertThat(reply.toString(UTF_8))
        .contains("\"statusCode\":500", "internal_error")
        .doesNotContain("hidden");
    assertThat(context.lines)
        .singleElement()
        .asString()
        .contains("java.io.IOException", "CallLogTest.java", "\"faults\":1")
        .doesNotContain("hidden");
  }
}
