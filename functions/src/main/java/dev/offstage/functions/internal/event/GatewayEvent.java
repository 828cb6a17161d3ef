package dev.offstage.functions.internal.event;

import static dev.offstage.internal.util.Checks.invalid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An API Gateway event of either kind, reduced to a route and the fields of a direct payload. */
public final class GatewayEvent {
  /** A query has only text, so these are the fields to read as numbers. */
  private static final List<String> NUMBERS = List.of("wait", "maxBytes", "limit");

  private static final int MAX_QUERY_FIELDS = 100;

  private final ObjectNode event;
  private final RequestFields envelope;
  private final Route.Match match;

  public GatewayEvent(ObjectNode event) {
    this.event = event;
    this.envelope = new RequestFields(event);
    this.match = findRoute();
  }

  public Route route() {
    return match.route();
  }

  /** The body, the query and the path's parameters as one object. They may not disagree. */
  public ObjectNode fields() {
    ObjectNode fields = RequestReader.read(body());
    for (Map.Entry<String, String> entry : query()) {
      // A client that fills in a template sends cursor= for a cursor that it does not have yet.
      if (!entry.getValue().isEmpty()) {
        add(fields, entry.getKey(), queryValue(entry.getKey(), entry.getValue()), "query");
      }
    }
    match.parameters().forEach((name, value) -> add(fields, name, fields.textNode(value), "path"));
    return fields;
  }

  /** Trusts the gateway's own match first, since a path may begin with a stage or a base path. */
  private Route.Match findRoute() {
    JsonNode context = event.path("requestContext");
    String routeKey = textOf(event.path("routeKey"));
    int space = routeKey.indexOf(' ');
    String method =
        firstOf(
            textOf(event.path("httpMethod")),
            textOf(context.path("http").path("method")),
            routeKey.substring(0, Math.max(space, 0)));
    if (method.isEmpty()) {
      throw invalid("The event has no method. Give httpMethod, or requestContext.http.method.");
    }
    String template = firstOf(textOf(event.path("resource")), routeKey.substring(space + 1));
    String path =
        firstOf(
            textOf(event.path("rawPath")),
            textOf(event.path("path")),
            textOf(context.path("http").path("path")));
    String stage = "/" + textOf(context.path("stage"));
    String proxy = textOf(event.path("pathParameters").path("proxy"));
    return filledIn(template)
        .flatMap(segments -> Route.match(method, segments))
        .or(
            () ->
                Route.match(
                    method, path.startsWith(stage + "/") ? path.substring(stage.length()) : ""))
        .or(() -> Route.match(method, path))
        .or(() -> Route.match(method, proxy))
        .orElseThrow(() -> noRoute(method + " " + firstOf(path, template)));
  }

  private Optional<List<String>> filledIn(String template) {
    List<String> segments = new ArrayList<>();
    for (String part : Route.segments(template)) {
      if (part.startsWith("{") && part.endsWith("}")) {
        JsonNode value = event.path("pathParameters").path(part.substring(1, part.length() - 1));
        if (!value.isTextual()) {
          return Optional.empty();
        }
        segments.add(value.asText());
      } else {
        segments.add(part);
      }
    }
    return Optional.of(segments);
  }

  private byte[] body() {
    String body = envelope.text("body").orElse("");
    byte[] bytes;
    try {
      boolean base64 = envelope.flag("isBase64Encoded").orElse(false);
      bytes = base64 ? Base64.getDecoder().decode(body) : Unicode.bytesOf(body);
    } catch (IllegalArgumentException e) {
      throw invalid("isBase64Encoded is true, but the body is not base64.");
    }
    if (bytes.length > RequestReader.MAX_BODY_BYTES) {
      throw Refusals.bodyTooLarge();
    }
    return bytes;
  }

  /** A signed URL carries its signature in the query, and that is no field of ours. */
  private List<Map.Entry<String, String>> query() {
    List<Map.Entry<String, String>> query =
        new ArrayList<>(envelope.textsByName("queryStringParameters").entrySet());
    if (query.isEmpty()) {
      for (String pair : envelope.text("rawQueryString").orElse("").split("&", MAX_QUERY_FIELDS)) {
        int equals = pair.indexOf('=');
        if (equals > 0) {
          String name = Route.decode(pair.substring(0, equals));
          query.add(Map.entry(name, Route.decode(pair.substring(equals + 1))));
        }
      }
    }
    query.removeIf(entry -> entry.getKey().regionMatches(true, 0, "X-Amz-", 0, 6));
    return query;
  }

  private JsonNode queryValue(String name, String text) {
    if (name.equals("details") && text.matches("true|false")) {
      return event.booleanNode(text.equals("true"));
    }
    return NUMBERS.contains(name) && text.matches("-?[0-9]{1,18}(\\.[0-9]{1,18})?")
        ? RequestReader.number(Double.parseDouble(text))
        : event.textNode(text);
  }

  private static void add(ObjectNode fields, String name, JsonNode value, String source) {
    if (fields.hasNonNull(name) && !fields.get(name).equals(value)) {
      throw invalid(
          "The "
              + source
              + " gives "
              + Text.quoted(name)
              + " one value, and the rest of the request another. Give it once.");
    }
    fields.set(name, value);
  }

  private static OffstageException noRoute(String request) {
    List<String> routes = new ArrayList<>();
    for (Route route : Route.values()) {
      routes.add(route.key());
    }
    return new OffstageException(
        ErrorCode.NOT_FOUND,
        "There is no route "
            + Text.quoted(request)
            + ". Use one of "
            + String.join(", ", routes)
            + ".");
  }

  private static String textOf(JsonNode value) {
    return value.isTextual() ? value.asText() : "";
  }

  private static String firstOf(String... texts) {
    for (String text : texts) {
      if (!text.isEmpty()) {
        return text;
      }
    }
    return "";
  }
}
