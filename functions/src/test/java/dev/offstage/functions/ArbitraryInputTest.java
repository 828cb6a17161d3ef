package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.route.StartRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whatever comes in, a handler answers or refuses. There is no session and no room for a sandbox,
 * so that no mutated command, path or URL is ever run.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class ArbitraryInputTest {
  private static final JsonNode ODD_VALUES =
      Events.parse(
          """
          [null, true, 0, -1, 1.5, 1e300, 2147483647, 99999999999999999999, "", " ", "/", "%", "{",
           "{}", "{x}", "\\u0000", "😀", "start", "AAAA", "[", [], [null], [""], [{}], [[]], {},
           {"": ""}, {"a": null}, {"url": ""}, {"url": "\\n", "ref": "-"}, [{"role": "", "content": ""}]]
          """);

  private final Random random = new Random(20_260_101);
  private final List<String> names = new ArrayList<>(StartRequest.FIELDS);
  private final Set<String> codes = new HashSet<>();
  private Stack stack;

  @BeforeEach
  void start(@TempDir Path home) {
    stack = Stack.cloud(home).set("OFFSTAGE_TABLE", "");
    stack.daytona.quota(0);
    names.addAll(
        List.of(
            "action",
            "cursor",
            "wait",
            "maxBytes",
            "body",
            "path",
            "rawPath",
            "httpMethod",
            "routeKey",
            "resource",
            "rawQueryString",
            "detail",
            "request",
            "keep"));
  }

  @AfterEach
  void stop() {
    stack.close();
  }

  @Test
  void arbitraryBytesAreRefused() {
    byte[] alphabet = "{}[]\":,\\u0e-. \0\nnul".getBytes(UTF_8);
    for (int round = 0; round < 4_000; round++) {
      byte[] bytes = new byte[random.nextInt(24)];
      random.nextBytes(bytes);
      for (int i = 0; i < bytes.length && round % 2 == 0; i++) {
        bytes[i] = alphabet[random.nextInt(alphabet.length)];
      }
      stack.invoke(pick(List.of(LambdaFunction.values())), bytes).isInvalid();
      stack
          .invoke(
              LambdaFunction.START,
              bytesOf(Events.withBody(json("{'routeKey': 'POST /sessions'}"), bytes)))
          .isInvalid();
    }
  }

  @Test
  void mutatedSamplesAreAnsweredOrRefused() {
    for (Route route : Route.values()) {
      for (Shape shape : Shape.values()) {
        sendMutantsOf(route.function(), SamplesTest.sample(route, shape));
      }
    }
    sendMutantsOf(LambdaFunction.START, Events.sample("workflow-start"));
    sendMutantsOf(LambdaFunction.CANCEL, Events.sample("workflow-abandon"));
    sendMutantsOf(LambdaFunction.CANCEL, Events.sample("workflow-stopped"));

    // Mutants stopped at every layer: the reader, the routes, the index and the provider.
    assertThat(codes)
        .contains("invalid_request", "not_found", "session_not_found", "upstream_rejected");
  }

  private void sendMutantsOf(LambdaFunction function, ObjectNode sample) {
    for (int round = 0; round < 120; round++) {
      byte[] event = round % 3 == 0 ? damage(bytesOf(sample)) : bytesOf(mutate(sample.deepCopy()));
      Answer answer = stack.invoke(function, event);
      assertThat(answer.status())
          .as(() -> new String(event, UTF_8) + "\n" + stack.lastLogLine())
          .isNotIn(500, 503);
      codes.add(answer.text("code"));
      stack.context.lines.clear();
    }
  }

  private byte[] damage(byte[] bytes) {
    int at = random.nextInt(bytes.length);
    bytes[at] = (byte) random.nextInt();
    return random.nextInt(4) == 0 ? Arrays.copyOf(bytes, at) : bytes;
  }

  /** Changes one field at any depth, also in the JSON that a body or an input holds as text. */
  private ObjectNode mutate(ObjectNode object) {
    List<String> present = object.propertyStream().map(field -> field.getKey()).toList();
    String name = pick(random.nextBoolean() || present.isEmpty() ? names : present);
    JsonNode value = object.path(name);
    boolean descend = random.nextInt(4) > 0;
    if (descend && value instanceof ObjectNode child) {
      mutate(child);
    } else if (descend && value.asText().startsWith("{")) {
      object.put(name, mutate((ObjectNode) Events.parse(value.asText())).toString());
    } else {
      object.set(name, ODD_VALUES.get(random.nextInt(ODD_VALUES.size())));
    }
    return object;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static byte[] bytesOf(JsonNode event) {
    return event.toString().getBytes(UTF_8);
  }
}
