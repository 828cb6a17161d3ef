package dev.offstage.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.Handlers;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;

/** The handlers of one deployment, called in this process with bytes in and bytes out. */
final class Functions {
  private final Deployment deployment;

  Functions(Map<String, String> settings) {
    deployment = Handlers.deployment(new Environment(settings));
  }

  /** A direct call. A refusal is thrown. */
  JsonNode call(LambdaFunction function, JsonNode payload) throws IOException {
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    Handlers.of(function, deployment)
        .handleRequest(new ByteArrayInputStream(Json.bytes(payload)), reply, new Invocation());
    return Json.parse(reply.toByteArray());
  }

  /** The page after {@code previous}, which is a reply from start or poll, over the HTTP API. */
  JsonNode poll(JsonNode previous, int waitSeconds) throws IOException {
    JsonNode response = call(LambdaFunction.POLL, pollEvent(previous, waitSeconds));
    String body = response.path("body").asText();
    Rig.check(response.path("statusCode").asInt() == 200, body);
    return Json.parse(body);
  }

  static ObjectNode pollEvent(JsonNode previous, int waitSeconds) {
    ObjectNode body = Json.object().put("wait", waitSeconds).set("cursor", previous.path("cursor"));
    ObjectNode event = Json.object().put("version", "2.0");
    event.put("routeKey", "POST /sessions/{sessionId}/poll");
    event.set("pathParameters", sessionOf(previous));
    return event.put("body", Json.text(body));
  }

  static ObjectNode sessionOf(JsonNode reply) {
    return Json.object().set("sessionId", reply.path("sessionId"));
  }

  static String tokensOf(JsonNode page) {
    StringBuilder text = new StringBuilder();
    for (JsonNode event : page.path("events")) {
      if (event.path("type").asText().equals("token")) {
        text.append(event.path("text").asText());
      }
    }
    return text.toString();
  }
}
