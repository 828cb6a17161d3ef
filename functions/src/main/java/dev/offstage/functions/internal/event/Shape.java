package dev.offstage.functions.internal.event;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyResponseEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.util.Json;
import java.util.List;
import java.util.Map;

/** The three forms in which a call arrives, and is answered. */
public enum Shape {
  /** An HTTP API event, payload format 2.0. */
  HTTP,
  /** A REST API event, or an HTTP API's payload format 1.0. */
  REST,
  /** The request itself, from Step Functions or any other caller of Lambda. */
  DIRECT;

  private static final int NO_CONTENT = 204;

  public static Shape of(JsonNode event) {
    if (event.hasNonNull("httpMethod") || (event.has("resource") && event.has("requestContext"))) {
      return REST;
    }
    boolean http =
        event.hasNonNull("routeKey")
            || event.hasNonNull("rawPath")
            || event.path("requestContext").hasNonNull("http");
    return http ? HTTP : DIRECT;
  }

  /** For an event too large to read. Both gateways take the reply that {@link #HTTP} writes. */
  public static Shape ofOversized(List<String> firstNames) {
    return firstNames.contains("body") ? HTTP : DIRECT;
  }

  public JsonNode answer(Reply reply) {
    if (this == DIRECT) {
      return reply.body();
    }
    return reply.status() == NO_CONTENT
        ? response(NO_CONTENT, Map.of(), "")
        : response(
            reply.status(),
            Map.of("Content-Type", "application/json", "Cache-Control", "no-store"),
            Json.text(reply.body()));
  }

  /** The bytes that Lambda counts for this reply. */
  public int sizeOf(Reply reply) {
    return Json.bytes(answer(reply)).length;
  }

  /** The reply to a failed call over HTTP. */
  public JsonNode answer(Problem problem) {
    return response(problem.status(), problem.headers(), Json.text(problem.toJson()));
  }

  private JsonNode response(int status, Map<String, String> headers, String body) {
    if (this == REST) {
      return toJson(
          new APIGatewayProxyResponseEvent()
              .withStatusCode(status)
              .withHeaders(headers)
              .withBody(body));
    }
    return toJson(
        APIGatewayV2HTTPResponse.builder()
            .withStatusCode(status)
            .withHeaders(headers)
            .withBody(body)
            .build());
  }

  // Written out by hand, as a serializer that finds these getters would slow every cold start.
  private static JsonNode toJson(APIGatewayProxyResponseEvent response) {
    return toJson(response.getStatusCode(), response.getHeaders(), response.getBody());
  }

  private static JsonNode toJson(APIGatewayV2HTTPResponse response) {
    return toJson(response.getStatusCode(), response.getHeaders(), response.getBody());
  }

  private static JsonNode toJson(int status, Map<String, String> headers, String body) {
    ObjectNode json = Json.object().put("statusCode", status);
    ObjectNode headersJson = json.putObject("headers");
    headers.keySet().stream().sorted().forEach(name -> headersJson.put(name, headers.get(name)));
    return json.put("body", body).put("isBase64Encoded", false);
  }
}
