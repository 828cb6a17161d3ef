package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Keeps every event small enough to fit, alone, in the smallest reply that a caller may ask for.
 */
final class EventSizes {
  private static final int MAX_VALUE_BYTES = 64 * 1024;

  /** Only a value that is nearly all quotes and backslashes meets this limit before the other. */
  private static final int MAX_VALUE_REPLY_BYTES = 118_000;

  private static final int CUT_VALUE_BYTES = 58_000;
  private static final int TEXT_PIECE_BYTES = 16 * 1024;

  /** A reply must itself be a valid request, and those nest at most 64 deep. */
  private static final int MAX_DEPTH = 48;

  private EventSizes() {}

  static List<String> split(String text) {
    List<String> pieces = new ArrayList<>(1);
    for (int start = 0, end; start < text.length(); start = end) {
      end = Text.endWithinJsonBytes(text, start, TEXT_PIECE_BYTES);
      pieces.add(text.substring(start, end));
    }
    return pieces;
  }

  /** The output itself if it fits, else its beginning. */
  static String fit(String output) {
    boolean fits =
        output.length() < TEXT_PIECE_BYTES / 2
            || (output.length() <= MAX_VALUE_BYTES && fits(TextNode.valueOf(output)));
    return fits ? output : Text.cut(output, CUT_VALUE_BYTES);
  }

  /** The input itself if it fits, else one of the same shape, so that short fields stay whole. */
  static JsonNode fit(JsonNode input) {
    JsonNode fitted = input;
    for (int share = CUT_VALUE_BYTES; !fits(fitted); share /= 2) {
      fitted = share < 16 ? Json.object() : shrink(input, share, MAX_DEPTH - 1);
    }
    return fitted;
  }

  private static boolean fits(JsonNode value) {
    if (isDeeperThan(MAX_DEPTH, value)) {
      return false;
    }
    long inReply = ReplySize.of(value);
    return inReply <= MAX_VALUE_BYTES
        || (inReply <= MAX_VALUE_REPLY_BYTES && Json.bytes(value).length <= MAX_VALUE_BYTES);
  }

  private static boolean isDeeperThan(int depth, JsonNode value) {
    for (JsonNode child : value) {
      if (depth == 0 || isDeeperThan(depth - 1, child)) {
        return true;
      }
    }
    return false;
  }

  private static JsonNode shrink(JsonNode value, int share, int depth) {
    int maxChildren = depth == 0 ? 0 : share / 4;
    if (value.isObject()) {
      ObjectNode object = Json.object();
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        if (object.size() < maxChildren) {
          object.set(Text.cut(field.getKey(), share), shrink(field.getValue(), share, depth - 1));
        }
      }
      return object;
    }
    if (value.isArray()) {
      ArrayNode array = Json.array();
      for (int i = 0; i < Math.min(value.size(), maxChildren); i++) {
        array.add(shrink(value.path(i), share, depth - 1));
      }
      return array;
    }
    return value.isTextual() ? TextNode.valueOf(Text.cut(value.asText(), share)) : value;
  }
}
