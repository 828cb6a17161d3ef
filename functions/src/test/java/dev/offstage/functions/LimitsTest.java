package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Route;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each limit holds at its edge and refuses just past it. The module's tests have a 256 MB heap. */
@Isolated("needs the small heap to itself")
class LimitsTest {
  private static final int KIB = 1024;
  private static final int MIB = 1024 * KIB;

  private Stack stack;

  @BeforeEach
  void start(@TempDir Path home) {
    stack = Stack.local(home);
  }

  @AfterEach
  void stop() {
    stack.close();
  }

  @Test
  void theHeapIsAsSmallAsPromised() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(256L * MIB);
  }

  @ParameterizedTest
  @EnumSource
  void aBodyMayBeFourMebibytes(Shape shape) {
    IntFunction<Answer> send =
        size -> {
          String request = "{\"provider\": \"mock\"}";
          String body = request + "\n".repeat(size - request.length());
          ObjectNode event = SamplesTest.sample(Route.CREATE, shape);
          return switch (shape) {
            case HTTP -> stack.send(Route.CREATE, event.put("body", body));
            case REST -> stack.send(Route.CREATE, Events.withBody(event, body.getBytes(UTF_8)));
            case DIRECT -> stack.invoke(LambdaFunction.START, body.getBytes(UTF_8));
          };
        };

    send.apply(4 * MIB).succeeded();
    send.apply(4 * MIB + 1).isTooLarge("4 MiB");
  }

  @Test
  void anEndlessEventIsRefusedInKind() {
    assertThat(stack.invoke(LambdaFunction.START, endless("{\"prompt\": \"")).isTooLarge().thrown())
        .isNotNull();
    assertThat(
            stack
                .invoke(LambdaFunction.START, endless("{\"version\": \"2.0\", \"body\": \""))
                .isTooLarge()
                .thrown())
        .isNull();
  }

  @Test
  void aBodyOfTinyValuesCannotFillTheHeap() {
    String body = "{\"history\": [" + "{\"a\":{}},".repeat(4 * MIB / 10) + "{}]}";

    stack.send(Route.CREATE, Events.sample("start-http").put("body", body)).isTooLarge("values");
  }

  @Test
  void fieldsHoldAtTheirEdgeTogetherAndEachIsRefusedPastIt() {
    ObjectNode edge = json("{'provider': 'mock'}");
    edge.put("prompt", "é".repeat(MIB / 2)).put("systemPrompt", "x".repeat(256 * KIB));
    edge.putArray("history").addObject().put("role", "user").put("content", "x".repeat(MIB));
    edge.putObject("env").put("A", "x".repeat(64 * KIB));

    for (String field : new String[] {"prompt", "systemPrompt"}) {
      create(edge.deepCopy().put(field, edge.path(field).asText() + "x")).isTooLarge(field);
    }
    ObjectNode history = edge.deepCopy();
    history.withArrayProperty("history").addObject().put("role", "user").put("content", "x");
    create(history).isTooLarge("history");
    ObjectNode variable = edge.deepCopy();
    variable.putObject("runEnv").put("B", "x".repeat(64 * KIB + 1));
    create(variable).isTooLarge("runEnv");
    assertThat(stack.drain(Shape.HTTP, create(edge))).last().isEqualTo(json("{'type': 'end'}"));
  }

  @Test
  void variablesMayComeToOneMebibyte() {
    ObjectNode request = json("{'provider': 'mock'}");
    for (char name = 'A'; name < 'A' + 16; name++) {
      request.withObjectProperty("env").put(String.valueOf(name), "x".repeat(64 * KIB - 1));
    }
    create(request).succeeded();

    request.withObjectProperty("env").put("Z", "x".repeat(17));
    create(request).isTooLarge("env");
  }

  @Test
  void aPollsWholeReplyKeepsWithinMaxBytesAndIsAPayloadItself() {
    // Control characters, quotes and backslashes grow the most when they are escaped twice.
    String prompt = "\"\\\1\2\3\4\5 ".repeat(110_000);
    Answer start =
        stack.call(
            Shape.DIRECT,
            Route.CREATE,
            json("{'provider': 'mock', 'sessionId': 's'}").put("prompt", prompt));
    start.succeeded();
    Stack.until(() -> stack.status("s").text("runPhase").equals("completed"));

    for (Shape shape : Shape.values()) {
      int usual = shape == Shape.DIRECT ? 200_000 : MIB;
      assertThat(stack.call(shape, Route.EVENTS, "{'sessionId': 's'}").size())
          .isBetween(usual / 3, usual);
      assertThat(stack.call(shape, Route.EVENTS, "{'sessionId': 's', 'maxBytes': 128000}").size())
          .isBetween(40_000, 128_000);
    }
    ObjectNode request = start.body().<ObjectNode>deepCopy().put("maxBytes", 4 * MIB);
    Answer largest = stack.call(Shape.HTTP, Route.POLL, request);
    assertThat(largest.size()).isBetween(2 * MIB, 4 * MIB);
    Answer next = stack.send(Route.POLL, largest.body());
    assertThat(prompt).startsWith(Stack.tokensOf(largest.events()) + Stack.tokensOf(next.events()));
    assertThat(next.events()).isNotEmpty();
    stack.send(Route.CANCEL, largest.body()).succeeded();
  }

  @Test
  void aReplyIsAPayloadHoweverManyValuesItHoldsAndHoweverItIsSpaced() {
    stack.finishedSession("s", "hi");
    String reply =
        "{\"events\": [{\"input\": [" + "0, ".repeat(2 * MIB) + "0]}], \"sessionId\": \"s\"}";

    assertThat(Stack.tokensOf(stack.invoke(LambdaFunction.POLL, reply.getBytes(UTF_8)).events()))
        .isEqualTo("hi");
  }

  @Test
  void aDiffIsLeftOutIfItsReplyWouldPassMaxBytes() {
    stack
        .call(Route.CREATE, "{'provider': 'mock', 'sessionId': 's', 'permissions': 'all'}")
        .succeeded();
    String write = "git init -q; head -c 3000 /dev/zero | tr '\\0' '\"' > quotes";
    stack
        .call(Shape.DIRECT, Route.BASH, json("{'sessionId': 's'}").put("command", write))
        .succeeded();

    for (Shape shape : Shape.values()) {
      Answer whole = stack.call(shape, Route.DIFF, "{'sessionId': 's'}");
      ObjectNode request = json("{'sessionId': 's'}");
      assertThat(whole.text("diff")).contains("\"".repeat(3000));
      assertThat(stack.call(shape, Route.DIFF, request.put("maxBytes", whole.size())).body())
          .isEqualTo(whole.body());
      Answer cut = stack.call(shape, Route.DIFF, request.put("maxBytes", whole.size() - 1));
      assertThat(cut.text("diff")).isEmpty();
      assertThat(cut.body().path("truncated").asBoolean()).isTrue();
      assertThat(cut.body().path("largest").findValuesAsText("path")).containsExactly("quotes");
    }
  }

  private Answer create(ObjectNode request) {
    return stack.call(Shape.HTTP, Route.CREATE, request);
  }

  private static InputStream endless(String beginning) {
    return new SequenceInputStream(
        new ByteArrayInputStream(beginning.getBytes(UTF_8)),
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            java.util.Arrays.fill(buffer, offset, offset + length, (byte) 'x');
            return length;
          }
        });
  }
}
