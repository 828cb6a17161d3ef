package dev.offstage.cli.serve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.Context;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.offstage.cli.support.Invocation;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.functions.Handlers;
import dev.offstage.functions.internal.event.RequestReader;
import dev.offstage.internal.client.AgentKeys;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Does API Gateway's job: checks the caller, and turns a request into an event and back. */
public final class Gateway implements HttpHandler {
  /** One byte past the handlers' limit, which is enough for them to refuse it. */
  private static final int MAX_BODY_BYTES = (4 << 20) + 1;

  private static final String SCHEME = "Bearer ";
  private static final int NO_BODY = -1;
  private static final Duration LOOKUP_LIMIT = Duration.ofSeconds(20);

  private final Deployment deployment;
  private final AgentKeys keys;
  private final byte[] token;
  private final Function<LambdaFunction, @Nullable Context> contexts;

  public Gateway(
      Invocation invocation, String token, Function<LambdaFunction, @Nullable Context> contexts) {
    this.deployment = invocation.deployment();
    this.keys = new AgentKeys(deployment, invocation.environment());
    this.token = token.getBytes(UTF_8);
    this.contexts = contexts;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        requireToken(exchange);
        forward(exchange);
      } catch (OffstageException e) {
        Problem problem = Problem.of(e);
        problem.headers().forEach(exchange.getResponseHeaders()::set);
        respond(exchange, problem.status(), Json.bytes(problem.toJson()));
      }
    }
  }

  private boolean isAuthorized(@Nullable String header) {
    // The time that isEqual takes depends only on the length of its first argument.
    return header != null
        && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        && MessageDigest.isEqual(
            header.substring(SCHEME.length()).strip().getBytes(ISO_8859_1), token);
  }

  private void requireToken(HttpExchange exchange) {
    if (!isAuthorized(exchange.getRequestHeaders().getFirst("Authorization"))) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
      throw new OffstageException(
          ErrorCode.UNAUTHORIZED,
          "Send the header \"Authorization: Bearer TOKEN\", with OFFSTAGE_TOKEN or the token that serve printed.");
    }
  }

  private void forward(HttpExchange exchange) throws IOException {
    Route.Match match =
        Route.match(exchange.getRequestMethod(), exchange.getRequestURI().getRawPath())
            .orElse(null);
    // Any handler can say that there is no such route.
    LambdaFunction function = match == null ? LambdaFunction.POLL : match.route().function();
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES);
    if (match != null && function == LambdaFunction.START && body.length < MAX_BODY_BYTES) {
      body = withKeys(match, body);
    }
    InputStream event = new ByteArrayInputStream(Json.bytes(eventOf(exchange, body)));
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Handlers.of(function, deployment).handleRequest(event, output, contexts.apply(function));

    JsonNode reply = Json.parse(output.toByteArray());
    for (Map.Entry<String, JsonNode> header : reply.path("headers").properties()) {
      exchange.getResponseHeaders().set(header.getKey(), header.getValue().asText());
    }
    respond(
        exchange, reply.path("statusCode").asInt(), reply.path("body").asText().getBytes(UTF_8));
  }

  /** A turn gets its agent's keys from this process, as it would from {@code run}. */
  private byte[] withKeys(Route.Match match, byte[] body) {
    try {
      ObjectNode fields = RequestReader.read(body);
      match.parameters().forEach((name, value) -> fields.putIfAbsent(name, fields.textNode(value)));
      ObjectNode keyed = keys.addedTo(match.route(), fields, Deadline.after(LOOKUP_LIMIT));
      return keyed.equals(fields) ? body : Json.bytes(keyed);
    } catch (OffstageException e) {
      if (e.code().retryable()) {
        throw e;
      }
      return body; // The handler refuses it in the API's own words.
    }
  }

  private static ObjectNode eventOf(HttpExchange exchange, byte[] body) {
    URI uri = exchange.getRequestURI();
    ObjectNode event = Json.object().put("version", "2.0").put("routeKey", "$default");
    event.put("rawPath", uri.getRawPath()).put("rawQueryString", uri.getRawQuery());
    event.putObject("requestContext").putObject("http").put("method", exchange.getRequestMethod());
    return event.put("body", Text.base64(body)).put("isBase64Encoded", true);
  }

  private static void respond(HttpExchange exchange, int status, byte[] body) throws IOException {
    if (body.length == 0 || exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, NO_BODY);
      return;
    }
    exchange.sendResponseHeaders(status, body.length);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(body);
    }
  }
}
