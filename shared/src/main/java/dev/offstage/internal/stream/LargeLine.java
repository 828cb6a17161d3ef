package dev.offstage.internal.stream;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.io.IOException;

/**
 * Reads a line that is past the limits of {@link Json}. A tree of all its values could fill the
 * heap, so a long list loses its end, and there is still room for the fields that follow it. What
 * is kept is more than an event can hold.
 */
final class LargeLine {
  private static final int MAX_VALUES = 300_000;
  private static final int MAX_KEPT_DEPTH = 200;
  private static final int MAX_NUMBER_LENGTH = 100;

  /** The parser keeps an object for each level, even of what it skips. */
  private static final int MAX_DEPTH = 100_000;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private final JsonParser parser;
  private int values;

  private LargeLine(JsonParser parser) {
    this.parser = parser;
  }

  /** The text begins with a brace. */
  static JsonNode parse(String text) throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      parser.nextToken();
      JsonNode line = new LargeLine(parser).read(MAX_VALUES, 0);
      if (parser.nextToken() != null) {
        throw new IOException("Unexpected text after the JSON value");
      }
      return line;
    }
  }

  /** Reads the current value, and keeps its parts until the count of values reaches the limit. */
  private JsonNode read(int limit, int depth) throws IOException {
    values++;
    JsonToken token = parser.currentToken();
    if (!token.isStructStart()) {
      return scalar(token);
    }
    JsonNode container = token == JsonToken.START_OBJECT ? Json.object() : Json.array();
    while (!parser.nextValue().isStructEnd()) {
      if (values >= limit || depth >= MAX_KEPT_DEPTH) {
        parser.skipChildren();
      } else if (container instanceof ObjectNode object) {
        object.set(parser.currentName(), read(shareOf(limit), depth + 1));
      } else {
        ((ArrayNode) container).add(read(shareOf(limit), depth + 1));
      }
    }
    return container;
  }

  /** A part may take all but an eighth of the room that is left. */
  private int shareOf(int limit) {
    return limit - (limit - values) / 8;
  }

  private JsonNode scalar(JsonToken token) throws IOException {
    if (token.isBoolean()) {
      return NODES.booleanNode(parser.getBooleanValue());
    }
    if (token.isNumeric() && parser.getTextLength() <= MAX_NUMBER_LENGTH) {
      return token == JsonToken.VALUE_NUMBER_INT
          ? NODES.numberNode(parser.getBigIntegerValue())
          : NODES.numberNode(parser.getDoubleValue());
    }
    return token == JsonToken.VALUE_NULL ? NODES.nullNode() : NODES.textNode(parser.getText());
  }
}
