package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Route;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each of these is refused before anything is sent to Daytona or AWS. */
class BadRequestTest {
  private static Stack stack;

  @BeforeAll
  static void start(@TempDir Path home) {
    stack = Stack.cloud(home);
  }

  @AfterEach
  void nothingWasSent() {
    var sent = stack.traffic.log();
    stack.traffic.reset();
    assertThat(sent).isEmpty();
  }

  @AfterAll
  static void stop() {
    stack.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          CREATE  | {'prompt': 'x'}                                  | provider is required
          CREATE  | {'provider': 'mock', 'promt': 'x'}               | "promt" is unknown
          CREATE  | {'provider': 'mock', 'system_prompt': 'x'}       | Write it as systemPrompt
          CREATE  | {'provider': 'mock', 'events': []}               | "events" is unknown
          CREATE  | {'provider': 'mock', 'prompt': 7}                | prompt must be text, not a number
          CREATE  | {'provider': 'mock', 'sessionId': '../x'}        | sessionId "../x" must match
          CREATE  | {'provider': 'mock', 'permissions': 'some'}      | one of all, safe, ask
          CREATE  | {'provider': 'mock', 'env': {'A': 1}}            | env.A must be text
          CREATE  | {'provider': 'mock', 'env': {'A-B': 'x'}}        | A-B
          CREATE  | {'provider': 'mock', 'allow': 'npm test'}        | allow must be a list, not text
          CREATE  | {'provider': 'mock', 'allow': ['ls', null]}      | allow[1] must be text, not null
          CREATE  | {'provider': 'mock', 'maxSteps': 1.5}            | must be a whole number, not a fraction
          CREATE  | {'provider': 'mock', 'repo': {'ref': 'main'}}    | repo.url is required
          CREATE  | {'provider': 'mock', 'repo': {'branch': 'main'}} | "repo.branch" is unknown
          CREATE  | {'provider': 'mock', 'runEnv': {'A': 'b'}}       | runEnv belongs to a turn
          TURN    | {'sessionId': 's'}                               | prompt is required
          TURN    | {'sessionId': 's', 'prompt': 'x', 'model': 'm'}  | "model" belongs to the session
          TURN    | {'sessionId': 's', 'prompt': 'x', 'history': [{'role': 'user'}]} | history[0].content is required
          TURN    | {'sessionId': 's', 'prompt': 'x', 'timeoutSeconds': 86401}       | timeoutSeconds
          TURN    | {'sessionId': 's', 'prompt': 'x', 'timeoutSeconds': 0}           | timeoutSeconds
          POLL    | {'sessionId': 'a b'}                             | sessionId "a b" must match
          POLL    | {'sessionId': 's', 'wait': 21}                   | wait must be from 0 to 20
          POLL    | {'sessionId': 's', 'wait': '5'}                  | wait must be a number, not text
          POLL    | {'sessionId': 's', 'Cursor': 'start'}            | Write it as cursor
          POLL    | {'sessionId': 's', 'action': 'peek'}             | action
          EVENTS  | {'sessionId': 's', 'wait': 'soon'}               | wait must be a number
          EVENTS  | {'sessionId': 's', 'maxBytes': 127999}           | from 128000 to 4194304
          EVENTS  | {'sessionId': 's', 'maxBytes': 4194305}          | from 128000 to 4194304
          CANCEL  | {'sessionId': 's', 'turn_id': 'old'}             | Write it as turnId
          DIFF    | {'sessionId': 's', 'maxBytes': 999}              | from 1000 to 4194304
          APPROVE | {'sessionId': 's', 'approvalId': 'a'}            | allow is required
          APPROVE | {'sessionId': 's', 'approvalId': 'a', 'allow': 'no'} | allow must be true or false
          """)
  void aBadFieldIsRefusedByName(Route route, String fields, String words) {
    for (Shape shape : Shape.values()) {
      stack.call(shape, route, fields).isInvalid(words);
    }
  }

  @ParameterizedTest
  @EnumSource
  void malformedJsonIsRefusedInKind(Shape shape) {
    String broken = "{\"provider\": \"mock\",";
    Answer answer =
        shape == Shape.DIRECT
            ? stack.invoke(LambdaFunction.START, broken.getBytes(UTF_8))
            : stack.send(Route.CREATE, SamplesTest.sample(Route.CREATE, shape).put("body", broken));

    assertThat(answer.isInvalid("JSON").thrown() != null).isEqualTo(shape == Shape.DIRECT);
  }

  @Test
  void aRouteCannotBeTurnedIntoAnotherByItsBody() {
    stack
        .call(Shape.HTTP, Route.CANCEL, "{'sessionId': 's', 'action': 'delete'}")
        .isInvalid("action");
    stack.call(Shape.HTTP, Route.CREATE, "{'action': 'workflow'}").isInvalid("action");
    stack
        .call(Shape.REST, Route.TURN, "{'sessionId': 's', 'provider': 'mock', 'prompt': 'x'}")
        .isInvalid("provider");
  }

  @Test
  void aCallForAnotherFunctionSaysWhereItBelongs() {
    stack
        .send(Route.POLL, Events.sample("delete-http"))
        .isProblem(404, "not_found", "cancel function");
    stack.send(Route.POLL, Events.sample("delete-direct")).isInvalid("action \"delete\"");
    stack.send(Route.BASH, Events.sample("poll-direct")).isInvalid("action is required");
  }

  @Test
  void aGatewayEventWithoutAMethodIsNotTakenForADirectPayload() {
    Answer answer = stack.send(Route.EVENTS, Events.sample("events-rest").putNull("httpMethod"));

    assertThat(answer.isInvalid("httpMethod").thrown()).isNull();
  }

  @Test
  void aBodyThatIsNotTheBase64ItClaimsIsRefused() {
    stack
        .send(Route.CREATE, Events.sample("start-rest").put("isBase64Encoded", true))
        .isInvalid("base64");
  }

  @Test
  void untidyJsonIsNoBadRequest(@TempDir Path home) {
    ObjectNode body =
        json(
            "{'provider': ' Mock', 'permissions': 'SAFE', 'model': null, 'extra': null, 'prompt': 'é'}");
    ObjectNode event =
        Events.withBody(Events.sample("start-rest"), body.toString().getBytes(UTF_16));
    try (Stack local = Stack.local(home)) {
      assertThat(Stack.tokensOf(local.drain(Shape.DIRECT, local.send(Route.CREATE, event))))
          .isEqualTo("é");
    }
  }
}
