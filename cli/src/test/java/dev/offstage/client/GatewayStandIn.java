package dev.offstage.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.Handlers;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.aws.SignatureV4;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.http.Traffic;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;

/** API Gateway under IAM, before the real handlers: it lets in only temporary credentials. */
public final class GatewayStandIn implements AutoCloseable {
  public static final String ACCESS_KEY = "ASIAMADEUP";
  public static final String SECRET_KEY = "made-up/secret+key";
  public static final String SESSION_TOKEN = "made-up//session+token==";
  public static final String REGION = "eu-west-1";

  private static final String STAGE = "/live";

  private final Traffic traffic = new Traffic();
  private final Deployment deployment;
  private final LoopbackServer server;

  /**
   * Starts it on a free port.
   *
   * @param settings those of the functions
   */
  public GatewayStandIn(Map<String, String> settings) {
    deployment = Handlers.deployment(new Environment(settings));
    server = LoopbackServer.start("gateway", traffic, this::handle);
  }

  public String url() {
    return server.url() + STAGE;
  }

  public Traffic traffic() {
    return traffic;
  }

  /** The variables of a caller who may use it. */
  public Map<String, String> callerEnvironment() {
    return Map.of(
        "OFFSTAGE_URL", url(),
        "AWS_REGION", REGION,
        "AWS_ACCESS_KEY_ID", ACCESS_KEY,
        "AWS_SECRET_ACCESS_KEY", SECRET_KEY,
        "AWS_SESSION_TOKEN", SESSION_TOKEN);
  }

  @Override
  public void close() {
    server.close();
  }

  private Reply handle(Request request) throws IOException {
    if (!isSigned(request)) {
      return Reply.json(403, "{\"message\":\"Forbidden\"}");
    }
    String path = request.path().replaceFirst("^" + STAGE, "");
    Route.Match match = Route.match(request.method(), path).orElse(null);
    if (match == null || path.equals(request.path())) {
      return Reply.json(404, "{\"message\":\"Not Found\"}");
    }
    ObjectNode event = Json.object().put("version", "2.0").put("routeKey", match.route().key());
    event
        .put("rawPath", path)
        .put("rawQueryString", request.target().replaceFirst("^[^?]*\\??", ""));
    match.parameters().forEach(event.putObject("pathParameters")::put);
    event.putObject("requestContext").putObject("http").put("method", request.method());
    event.put("body", request.text()).put("isBase64Encoded", false);
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Handlers.of(match.route().function(), deployment)
        .handleRequest(new ByteArrayInputStream(Json.bytes(event)), output, null);

    JsonNode answer = Json.parse(output.toByteArray());
    Reply reply = Reply.json(answer.path("statusCode").asInt(), answer.path("body").asText());
    for (Map.Entry<String, JsonNode> header : answer.path("headers").properties()) {
      reply = reply.withHeader(header.getKey(), header.getValue().asText());
    }
    return reply;
  }

  private static boolean isSigned(Request request) {
    return request
            .header("Authorization")
            .matches(".*=" + ACCESS_KEY + "/\\d{8}/" + REGION + "/.*=host;.*x-amz-security-token.*")
        && request.header("X-Amz-Security-Token").equals(SESSION_TOKEN)
        && SignatureV4.isValid(request, "execute-api", SECRET_KEY);
  }
}
