package dev.offstage.functions;

import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyRequestEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.ScheduledEvent;
import com.amazonaws.services.lambda.runtime.serialization.events.LambdaEventSerializers;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SamplesTest {
  @TempDir Path home;

  @ParameterizedTest
  @EnumSource
  void theSamplesWorkInSequenceFromAFreshHome(Shape shape) {
    try (Stack stack = Stack.local(home)) {
      Answer start = send(stack, Route.CREATE, shape);
      stack.drain(shape, start);
      assertThat(Stack.tokensOf(send(stack, Route.POLL, shape).events()))
          .isEqualTo("Hello from Offstage");
      assertThat(send(stack, Route.STATUS, shape).text("runPhase")).isEqualTo("completed");
      assertThat(send(stack, Route.BASH, shape).text("output")).contains("Hello, world");
      assertThat(send(stack, Route.READ, shape).text("output")).startsWith("1: Hello, world");
      assertThat(send(stack, Route.GREP, shape).text("output"))
          .contains("hello.txt:1:Hello, world");
      assertThat(send(stack, Route.DIFF, shape).text("diff")).contains("+Hello, world");
      assertThat(send(stack, Route.LIST, shape).body().findValuesAsText("sessionId"))
          .containsExactly("demo");
      assertThat(send(stack, Route.TURNS, shape).body().findValuesAsText("prompt"))
          .containsExactly("Hello from Offstage");
      // The session has no repository to push to.
      assertThat(stack.send(Route.PUSH, sample(Route.PUSH, shape)).text("code"))
          .isEqualTo("unsupported");
      // The mock agent asks for no approval.
      assertThat(stack.send(Route.APPROVE, sample(Route.APPROVE, shape)).text("code"))
          .isEqualTo("not_found");
      assertThat(send(stack, Route.TURN, shape).text("turnId")).isEqualTo("second");
      assertThat(Stack.tokensOf(send(stack, Route.EVENTS, shape).events()))
          .isEqualTo("Hello from Offstage");
      assertThat(send(stack, Route.CANCEL, shape).text("turnId")).isEqualTo("second");
      send(stack, Route.DELETE, shape);
      stack.status("demo").isProblem(404, "session_not_found");
    }
  }

  @Test
  void theWorkflowSamplesStartATurnAndClearUpAfterIt() {
    try (Stack stack = Stack.local(home)) {
      for (String cleanUp : List.of("workflow-stopped", "workflow-abandon")) {
        String id =
            stack.send(Route.CREATE, Events.sample("workflow-start")).succeeded().text("sessionId");
        stack.send(Route.CANCEL, Events.sample(cleanUp)).succeeded();
        stack.status(id).isProblem(404, "session_not_found");
      }
    }
  }

  @Test
  void thereIsNoSampleButThose() throws IOException {
    List<String> used =
        new ArrayList<>(List.of("workflow-start", "workflow-stopped", "workflow-abandon"));
    for (Route route : Route.values()) {
      Stream.of(Shape.values()).forEach(shape -> used.add(name(route, shape)));
    }
    try (Stream<Path> files = Files.list(Events.ROOT.resolve("events"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.endsWith(".json") && !name.startsWith("env."))
                  .map(name -> name.replace(".json", "")))
          .containsExactlyInAnyOrderElementsOf(used);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theGatewaySamplesLoadIntoTheClassesOfAwsAndFollowTheOpenApiFile(Route route) {
    APIGatewayV2HTTPEvent http = load(name(route, Shape.HTTP), APIGatewayV2HTTPEvent.class);
    APIGatewayProxyRequestEvent rest =
        load(name(route, Shape.REST), APIGatewayProxyRequestEvent.class);

    assertThat(http.getRouteKey()).isEqualTo(route.key());
    assertThat(rest.getHttpMethod() + " " + rest.getResource()).isEqualTo(route.key());
    assertThat(Route.match(http.getRequestContext().getHttp().getMethod(), http.getRawPath()))
        .map(Route.Match::route)
        .contains(route);
    assertThat(rest.getPath()).isEqualTo(http.getRawPath());
    assertThat(rest.getBody()).isEqualTo(http.getBody());
    OpenApi.checkRequest(route, sample(route, Shape.HTTP));
  }

  @Test
  void theStoppedSampleLoadsAsAnEventBridgeEvent() {
    assertThat(load("workflow-stopped", ScheduledEvent.class).getDetail())
        .containsEntry("status", "ABORTED");
  }

  private static <T> T load(String sample, Class<T> type) {
    return LambdaEventSerializers.serializerFor(type, SamplesTest.class.getClassLoader())
        .fromJson(Events.sample(sample).toString());
  }

  private static Answer send(Stack stack, Route route, Shape shape) {
    return stack.send(route, sample(route, shape)).succeeded();
  }

  static ObjectNode sample(Route route, Shape shape) {
    return Events.sample(name(route, shape));
  }

  private static String name(Route route, Shape shape) {
    return ((route == Route.CREATE ? "start" : route.name()) + "-" + shape)
        .toLowerCase(Locale.ROOT);
  }
}
