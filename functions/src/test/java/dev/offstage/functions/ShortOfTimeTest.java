package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Waking a sandbox can use up a call. That is never the caller's fault, nor a bug, nor final. */
class ShortOfTimeTest {
  private static final int AMPLE_MILLIS = 29_000;
  private static final String CREATE = "{'provider': 'mock', 'prompt': 'hi', 'permissions': 'all'}";
  private static final List<Map.Entry<Route, String>> CALLS =
      List.of(
          Map.entry(Route.CREATE, CREATE),
          Map.entry(Route.EVENTS, "{'wait': 1}"),
          Map.entry(Route.POLL, "{}"),
          Map.entry(Route.STATUS, "{}"),
          Map.entry(Route.CANCEL, "{}"),
          Map.entry(Route.TURN, "{'turnId': 'second', 'prompt': 'again'}"),
          Map.entry(Route.DIFF, "{}"),
          Map.entry(Route.BASH, "{'command': 'echo text >f'}"),
          Map.entry(Route.READ, "{'path': 'f'}"),
          Map.entry(Route.GREP, "{'pattern': 'text'}"),
          Map.entry(Route.DELETE, "{}"));

  @TempDir Path home;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyCallSucceedsOrAsksForARepeatThatDoes(boolean local) {
    try (Stack stack = local ? Stack.local(home) : Stack.cloud(home)) {
      // A handler keeps the last second for its answer.
      for (int millis : List.of(0, 1_005, 1_020, 1_100, 2_900)) {
        for (Map.Entry<Route, String> call : CALLS) {
          ObjectNode fields = json(call.getValue()).put("sessionId", "s" + millis);

          Answer hurried = callWithin(millis, stack, call.getKey(), fields);

          assertThat(hurried.status())
              .as("%s in %d ms: %s", call.getKey(), millis, hurried.body())
              .isIn(200, 503);
          callWithin(AMPLE_MILLIS, stack, call.getKey(), fields).succeeded();
        }
      }
    }
  }

  @Test
  void aToolThatCouldNotBeGivenItsTimeHasNotRun() {
    try (Stack stack = Stack.local(home)) {
      stack.call(Shape.DIRECT, Route.CREATE, json(CREATE).put("sessionId", "s")).succeeded();

      callWithin(2_900, stack, Route.BASH, json("{'sessionId': 's', 'command': 'touch x'}"))
          .isProblem(503, "upstream_unavailable");

      assertThat(stack.call(Route.BASH, "{'sessionId': 's', 'command': 'ls'}").text("output"))
          .isEqualTo("(no output)");
    }
  }

  private static Answer callWithin(int millis, Stack stack, Route route, ObjectNode fields) {
    stack.context.remainingMillis = millis;
    try {
      return stack.call(Shape.DIRECT, route, fields);
    } finally {
      stack.context.remainingMillis = AMPLE_MILLIS;
    }
  }
}
