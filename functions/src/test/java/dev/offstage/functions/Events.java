package dev.offstage.functions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Locale;

/** Builds the events that API Gateway and direct callers send. */
final class Events {
  static final ObjectMapper MAPPER = new ObjectMapper();
  static final Path ROOT = Path.of(System.getProperty("offstage.root"));

  private Events() {}

  /** An object from JSON written with single quotes. */
  static ObjectNode json(String text) {
    return (ObjectNode) parse(text.replace('\'', '"'));
  }

  static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static ObjectNode sample(String name) {
    try {
      return (ObjectNode) parse(Files.readString(ROOT.resolve("events/" + name + ".json")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The event that carries a direct payload's fields, without its action, to a route. */
  static ObjectNode of(Shape shape, Route route, ObjectNode payload) {
    ObjectNode fields = payload.deepCopy();
    if (shape == Shape.DIRECT) {
      return switch (route) {
        case CREATE, TURN, POLL, CANCEL -> fields;
        case EVENTS -> fields.has("cursor") ? fields : fields.put("cursor", "start");
        default -> fields.put("action", route.name().toLowerCase(Locale.ROOT));
      };
    }
    ObjectNode event = json("{}");
    String path = route.path();
    for (String name : new String[] {"sessionId", "approvalId"}) {
      if (path.contains("{" + name + "}")) {
        String value = fields.remove(name).asText();
        path = path.replace("{" + name + "}", value);
        event.withObjectProperty("pathParameters").put(name, value);
      }
    }
    if (shape == Shape.HTTP) {
      event.put("version", "2.0").put("routeKey", route.key()).put("rawPath", path);
      event.putObject("requestContext").putObject("http").put("method", route.method());
    } else {
      event.put("resource", route.path()).put("path", path).put("httpMethod", route.method());
    }
    if (route.method().equals("POST")) {
      return event.put("body", fields.toString());
    }
    ObjectNode query = event.putObject("queryStringParameters");
    fields.forEachEntry((name, value) -> query.put(name, value.asText()));
    return event;
  }

  static ObjectNode withBody(ObjectNode event, byte[] body) {
    return event.put("body", Base64.getEncoder().encodeToString(body)).put("isBase64Encoded", true);
  }
}
