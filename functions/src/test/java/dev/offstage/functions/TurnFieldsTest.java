package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What a turn can be given, and what status and the list of turns then say, in every event shape.
 */
@Execution(ExecutionMode.CONCURRENT)
class TurnFieldsTest {
  private static final String SESSION = "{'sessionId': 's'}";
  private static final String SCHEMA =
      "{'type': 'object', 'properties': {'n': {'type': 'integer'}}, 'required': ['n']}";

  @TempDir Path home;

  @ParameterizedTest
  @EnumSource
  void everyFieldReachesTheTurnAndStatusTellsOfIt(Shape shape) {
    try (Stack stack = Stack.local(home)) {
      ObjectNode create =
          json(
              "{'provider': 'mock', 'sessionId': 's', 'cwd': 'app', 'setup': ['echo ready >a'], 'command': 'cat a b', 'files': [{'path': 'b', 'base64': 'Z2l2\\nZW4='}], 'idleSeconds': 600}");
      stack.drain(shape, stack.call(shape, Route.CREATE, create));
      assertThat(stack.call(shape, Route.STATUS, SESSION).text("text")).isEqualTo("ready\ngiven");

      ObjectNode next =
          json(
              "{'sessionId': 's', 'turnId': 'two', 'permissions': 'ALL', 'fresh': true, 'effort': 'low', 'budget': {'usd': 0.5, 'toolCalls': 0}, 'outputSchema': "
                  + SCHEMA
                  + "}");
      stack.drain(
          shape, stack.call(shape, Route.TURN, next.put("prompt", "Here it is: {\"n\": 7}")));

      Answer status = stack.call(shape, Route.STATUS, SESSION).succeeded();
      assertThat(status.body().path("output")).isEqualTo(json("{'n': 7}"));
      assertThat(Stream.of("stopReason", "cwd", "permissions").map(status::text))
          .containsExactly("finished", "app", "all");
      assertThat(Instant.parse(status.text("endedAt")))
          .isAfterOrEqualTo(Instant.parse(status.text("startedAt")));
      assertThat(
              stack
                  .call(shape, Route.STATUS, "{'sessionId': 's', 'turnId': 'first'}")
                  .text("permissions"))
          .isEqualTo("safe");

      Answer first = stack.call(shape, Route.TURNS, "{'sessionId': 's', 'limit': 1}").succeeded();
      assertThat(first.body().findValuesAsText("command")).containsExactly("cat a b");
      Answer rest =
          stack.call(shape, Route.TURNS, json(SESSION).put("cursor", first.text("cursor")));
      assertThat(rest.body().findValuesAsText("turnId")).containsExactly("two");
      assertThat(rest.body().has("cursor")).isFalse();
      assertThat(stack.call(shape, Route.LIST, "{}").body().findValues("turnId")).isEmpty();
      assertThat(
              stack.call(shape, Route.LIST, "{'details': true}").body().findValuesAsText("turnId"))
          .containsExactly("two");
    }
  }

  @Test
  void aWrongAnswerNamesItsFieldAndALongPromptIsListedCut() {
    try (Stack stack = Stack.local(home)) {
      ObjectNode create =
          json("{'provider': 'mock', 'sessionId': 's', 'outputSchema': " + SCHEMA + "}");
      String prompt = "👋".repeat(1500) + " {\"n\": \"seven\"}";
      stack.drain(
          Shape.DIRECT, stack.call(Shape.DIRECT, Route.CREATE, create.put("prompt", prompt)));

      assertThat(stack.status("s").text("outputError")).contains("n", "integer");
      assertThat(stack.status("s").body().has("output")).isFalse();
      assertThat(stack.call(Route.TURNS, SESSION).body().findValuesAsText("prompt"))
          .containsExactly("👋".repeat(1000));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'command': 'ls'                                      | not both
          'idleSeconds': 0                                     | idleSeconds
          'effort': 'most'                                     | low, medium, high
          'budget': {'dollars': 1}                             | budget.dollars
          'budget': {'usd': 0}                                 | budget.usd
          'budget': {'toolCalls': 11}                          | ceiling of 10
          'files': [{'path': 'a'}]                             | text or base64
          'files': [{'path': 'a', 'base64': 'data:,'}]         | not base64
          'files': [{'path': 'a', 'text': ''}, {'path': 'a/b', 'text': ''}] | a file and a folder
          'setup': [' ']                                       | empty command
          'outputSchema': {'type': 'nothing'}                  | outputSchema
          'mcpServers': {'a b': {'command': 'x'}}              | has the name
          'mcpServers': {'a': {}}                              | Or give a url
          'mcpServers': {'a': {'url': 'https://x/${MISSING}'}} | MISSING
          """)
  void aBadFieldIsRefusedByNameAndNothingIsMade(String field, String words) {
    try (Stack stack = Stack.local(home).set("OFFSTAGE_MAX_BUDGET", "toolCalls=10")) {
      Answer refusal =
          stack.call(
              Route.CREATE,
              "{'provider': 'mock', 'sessionId': 's', 'prompt': 'hi', " + field + "}");

      refusal.isProblem(400, "invalid_request");
      assertThat(refusal.text("detail")).contains(words);
      stack.status("s").isProblem(404, "session_not_found");
    }
  }
}
