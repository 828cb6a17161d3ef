package dev.offstage.functions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RequestCostTest {
  private static final String SESSION = "{'sessionId': 's'}";

  private final List<String> rows = new ArrayList<>();

  @Test
  void theManualSaysWhatEachCallCosts(@TempDir Path home) throws IOException {
    try (Stack stack = Stack.cloud(home)) {
      stack.daytona.createTime(Duration.ZERO);
      String create = "{'provider': 'mock', 'sessionId': 's', 'prompt': 'hi'}";
      stack.drain(Shape.DIRECT, count(stack, "Start, new session", Route.CREATE, create));
      count(stack, "Poll with a cursor", Route.EVENTS, SESSION);
      count(stack, "Poll on the shared cursor, with news", Route.POLL, SESSION);
      count(stack, "Poll on the shared cursor, without", Route.POLL, SESSION);
      count(stack, "Status", Route.STATUS, SESSION);
      count(stack, "Start, next turn", Route.TURN, "{'sessionId': 's', 'prompt': 'hi'}");
      count(stack, "Cancel", Route.CANCEL, SESSION);
      count(stack, "A tool", Route.BASH, "{'sessionId': 's', 'command': 'git init -q'}");
      count(stack, "Diff", Route.DIFF, SESSION);
      stack.restart();
      count(stack, "A new process's first poll with a cursor", Route.EVENTS, SESSION);
      count(stack, "Delete", Route.DELETE, SESSION);
    }

    assertThat(Files.readAllLines(Events.ROOT.resolve("docs/api.md"))).containsSequence(rows);
  }

  private Answer count(Stack stack, String name, Route route, String fields) {
    stack.traffic.reset();
    Answer answer = stack.call(route, fields).succeeded();
    rows.add(
        "| %s | %d | %d | %d |"
            .formatted(
                name,
                stack.traffic.log("^aws").size(),
                stack.traffic.log(FakeDaytona.API).size(),
                stack.traffic.log(FakeDaytona.TOOLBOX).size()));
    return answer;
  }
}
