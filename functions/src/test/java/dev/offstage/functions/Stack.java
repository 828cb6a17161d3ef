package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static dev.offstage.functions.Events.parse;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Environment;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.testkit.real.SystemTools;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The four functions as a caller sees them, on local sandboxes or on the stand-ins. */
final class Stack implements AutoCloseable {
  static final String SLOW_PROMPT = "word ".repeat(300);

  final Traffic traffic = new Traffic();
  final FakeContext context = new FakeContext();
  final Map<String, String> settings = new HashMap<>();
  FakeDaytona daytona;
  FakeAws aws;

  private final Set<String> sessions = new HashSet<>();
  private Deployment deployment;

  private Stack(Path home) {
    settings.put("HOME", home.toString());
    settings.put("PATH", SystemTools.folder().toString());
  }

  static Stack local(Path home) {
    return new Stack(home);
  }

  static Stack cloud(Path home) {
    Stack stack = new Stack(home);
    stack.daytona = FakeDaytona.start(stack.traffic).path(stack.settings.get("PATH"));
    stack.aws = FakeAws.start(stack.traffic);
    stack.settings.putAll(stack.daytona.settings());
    stack.settings.putAll(stack.aws.environment());
    return stack;
  }

  /** Changes a setting, which begins a new deployment on the same data. */
  Stack set(String name, String value) {
    settings.put(name, value);
    return restart();
  }

  /** Forgets all that the functions keep between calls, as a new process would. */
  Stack restart() {
    deployment = null;
    return this;
  }

  Deployment deployment() {
    if (deployment == null) {
      deployment = Handlers.deployment(new Environment(settings));
    }
    return deployment;
  }

  Answer call(Route route, String fields) {
    return call(Shape.DIRECT, route, json(fields));
  }

  Answer call(Shape shape, Route route, String fields) {
    return call(shape, route, json(fields));
  }

  Answer call(Shape shape, Route route, ObjectNode fields) {
    return send(route, Events.of(shape, route, fields));
  }

  /** Sends an event to the route's function, and holds a small HTTP reply to the OpenAPI file. */
  Answer send(Route route, JsonNode event) {
    Answer answer = invoke(route.function(), event.toString().getBytes(UTF_8));
    if (!answer.headers().isMissingNode() && answer.size() < 20_000) {
      OpenApi.checkReply(route, answer);
    }
    return answer;
  }

  Answer invoke(LambdaFunction function, byte[] event) {
    return invoke(function, new ByteArrayInputStream(event));
  }

  Answer invoke(LambdaFunction function, InputStream event) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    JsonNode none = Events.MAPPER.missingNode();
    try {
      Handlers.of(function, deployment()).handleRequest(event, out, context);
    } catch (RejectedException | RetryableException e) {
      JsonNode problem = parse(e.getMessage());
      return new Answer(problem.path("status").asInt(), none, problem, 0, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    JsonNode reply = parse(out.toString(UTF_8));
    boolean http = reply.has("statusCode");
    JsonNode body = http ? parse(reply.path("body").asText()) : reply;
    if (body.has("sandboxId")) {
      sessions.add(body.path("sessionId").asText());
    }
    return new Answer(
        reply.path("statusCode").asInt(200), reply.path("headers"), body, out.size(), null);
  }

  /** Follows a turn from the cursor in a start's reply to its end. */
  List<JsonNode> drain(Shape shape, Answer start) {
    List<JsonNode> events = new ArrayList<>();
    ObjectNode request = json("{'wait': 5}").put("sessionId", start.text("sessionId"));
    request.put("cursor", start.succeeded().text("cursor"));
    until(
        () -> {
          Answer page = call(shape, Route.POLL, request).succeeded();
          events.addAll(page.events());
          request.put("cursor", page.text("cursor"));
          return !page.body().path("running").asBoolean();
        });
    return events;
  }

  /** Makes a session whose first turn has completed. */
  Answer finishedSession(String id, String prompt) {
    ObjectNode request = json("{'provider': 'mock'}").put("sessionId", id).put("prompt", prompt);
    Answer start = call(Shape.DIRECT, Route.CREATE, request);
    drain(Shape.DIRECT, start);
    return start;
  }

  Answer status(String sessionId) {
    return call(Shape.DIRECT, Route.STATUS, json("{}").put("sessionId", sessionId));
  }

  JsonNode lastLogLine() {
    return parse(context.lines.get(context.lines.size() - 1));
  }

  static String tokensOf(List<JsonNode> events) {
    return events.stream()
        .filter(event -> event.path("type").asText().equals("token"))
        .map(event -> event.path("text").asText())
        .collect(Collectors.joining());
  }

  static void until(java.util.concurrent.Callable<Boolean> condition) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofMinutes(2))
        .until(condition);
  }

  @Override
  public void close() {
    if (daytona == null) {
      for (String id : List.copyOf(sessions)) {
        call(Shape.DIRECT, Route.DELETE, json("{}").put("sessionId", id));
      }
    } else {
      daytona.close();
      aws.close();
    }
  }
}
