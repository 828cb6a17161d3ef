package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Map;

/**
 * The bytes that a value takes in an HTTP reply, whose body Lambda escapes a second time. They are
 * counted, since writing each event just to measure it took a quarter of the time to read a log.
 */
final class ReplySize {
  private static final int QUOTES = "\\\"\\\"".length();

  /** A six-character escape, with its backslash doubled. */
  private static final byte LONG_ESCAPE = 7;

  private static final byte[] ASCII = asciiSizes();

  private ReplySize() {}

  static long of(JsonNode value) {
    if (value.isTextual()) {
      return of(value.textValue());
    }
    if (!value.isContainerNode()) {
      // A number too large for a double is written as the string "Infinity".
      boolean quoted = value.isDouble() && !Double.isFinite(value.doubleValue());
      return (long) value.asText().length() + (quoted ? QUOTES : 0);
    }
    long size = "[]".length() + Math.max(0L, value.size() - 1L);
    if (value.isArray()) {
      for (JsonNode element : value) {
        size += of(element);
      }
    }
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      size += of(field.getKey()) + ":".length() + of(field.getValue());
    }
    return size;
  }

  private static long of(String text) {
    long size = QUOTES;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      size += c < 0x80 ? ASCII[c] : c < 0x800 ? 2 : Character.isSurrogate(c) ? LONG_ESCAPE : 3;
    }
    return size;
  }

  private static byte[] asciiSizes() {
    byte[] sizes = new byte[0x80];
    Arrays.fill(sizes, 0, ' ', LONG_ESCAPE);
    Arrays.fill(sizes, ' ', sizes.length, (byte) 1);
    sizes['\b'] = sizes['\f'] = sizes['\n'] = sizes['\r'] = sizes['\t'] = 3;
    sizes['"'] = sizes['\\'] = 4;
    return sizes;
  }
}
