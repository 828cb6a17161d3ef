package dev.offstage.functions.internal.event;

import static dev.offstage.internal.util.Checks.invalid;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads every event and every body, in bounded memory. It never quotes a value in an error, since
 * any value may be a key.
 */
public final class RequestReader {
  public static final int MAX_BODY_BYTES = 4 * 1024 * 1024;

  /** The field of a poll's reply that holds its bulk. No request needs what is in it. */
  public static final String EVENTS = "events";

  private static final int MAX_DEPTH = 64;

  /** A tree can take fifty times the memory of its text, so its values are limited too. */
  private static final int MAX_VALUES = 500_000;

  /** Callers choose the field names, so none is kept in a table that outlives the call. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES).build();

  private final JsonParser parser;
  private int values;

  private RequestReader(JsonParser parser) {
    this.parser = parser;
  }

  /** The one JSON object in {@code json}. Nothing at all, or {@code null}, is an empty object. */
  public static ObjectNode read(byte[] json) {
    CharBuffer text = Unicode.decode(json);
    try (JsonParser parser = FACTORY.createParser(text.array(), text.position(), text.length())) {
      return new RequestReader(parser).document();
    } catch (IOException e) {
      throw new IllegalStateException("Opening and closing an array cannot fail", e);
    }
  }

  /** The top-level names in as much of a document as can be read. */
  public static List<String> namesInBeginningOf(byte[] json) {
    List<String> names = new ArrayList<>();
    try (JsonParser parser = FACTORY.createParser(json)) {
      parser.nextToken();
      while (names.size() < 100 && parser.nextToken() == JsonToken.FIELD_NAME) {
        names.add(parser.currentName());
        parser.nextToken();
        parser.skipChildren();
      }
    } catch (IOException e) {
      // The document was cut short, so this is where the reading was bound to end.
    }
    return names;
  }

  private ObjectNode document() {
    try {
      JsonToken first = parser.nextToken();
      if (first != null && first != JsonToken.VALUE_NULL && first != JsonToken.START_OBJECT) {
        throw invalid("The request must be a JSON object, such as {\"sessionId\": \"demo\"}.");
      }
      ObjectNode object = first == JsonToken.START_OBJECT ? object(1) : Json.object();
      requireEnd();
      return object;
    } catch (JsonEOFException e) {
      throw invalid("The JSON ends too early" + where() + ". Close every quote and bracket.");
    } catch (IOException e) {
      throw invalid(
          "The request is not valid JSON"
              + where()
              + ". Look for a missing or extra quote, comma or bracket, a comment,"
              + " or a line break or backslash that is not escaped.");
    }
  }

  private void requireEnd() {
    String end = where();
    boolean more;
    try {
      more = parser.nextToken() != null;
    } catch (IOException e) {
      more = true;
    }
    if (more) {
      throw invalid("There is more text after the JSON ends" + end + ". Send one object.");
    }
  }

  private JsonNode value(int depth) throws IOException {
    if (++values > MAX_VALUES) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE, "The request holds more than 500,000 JSON values. Send fewer.");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> object(deeper(depth));
      case START_ARRAY -> array(deeper(depth));
      case VALUE_STRING -> TextNode.valueOf(wellFormed(parser.getText()));
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser.getDoubleValue());
      case VALUE_TRUE, VALUE_FALSE -> BooleanNode.valueOf(parser.getBooleanValue());
      default -> NullNode.getInstance();
    };
  }

  /** JSON has one kind of number, so {@code 5.0} is 5. */
  public static JsonNode number(double value) {
    return value == (int) value ? IntNode.valueOf((int) value) : DoubleNode.valueOf(value);
  }

  private ObjectNode object(int depth) throws IOException {
    ObjectNode object = Json.object();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = wellFormed(parser.currentName());
      if (object.has(name)) {
        throw invalid(
            "The field " + Text.quoted(name) + " is given twice" + where() + ". Keep one.");
      }
      boolean isList = parser.nextToken() == JsonToken.START_ARRAY;
      object.set(name, isList && depth == 1 && name.equals(EVENTS) ? skipList() : value(depth));
    }
    return object;
  }

  private ArrayNode array(int depth) throws IOException {
    ArrayNode array = Json.array();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      array.add(value(depth));
    }
    return array;
  }

  private ArrayNode skipList() throws IOException {
    for (int depth = 2; depth > 1; ) {
      JsonToken token = parser.nextToken();
      depth = token.isStructStart() ? deeper(depth) : token.isStructEnd() ? depth - 1 : depth;
    }
    return Json.array();
  }

  private int deeper(int depth) {
    if (depth == MAX_DEPTH) {
      throw invalid("The JSON is nested more than 64 deep" + where() + ". Flatten it.");
    }
    return depth + 1;
  }

  private String wellFormed(String text) {
    if (!Unicode.isWellFormed(text)) {
      throw invalid(
          "The text that ends"
              + where()
              + " holds half of a surrogate pair, which is no character."
              + " It was probably cut in the middle of an emoji.");
    }
    return text;
  }

  private String where() {
    JsonLocation location = parser.currentLocation();
    return " at line " + location.getLineNr() + ", column " + location.getColumnNr();
  }
}
