package dev.offstage.internal.schema;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;

/**
 * Bounds the work of one validation. It counts steps and not time, so that the same answer gets the
 * same verdict on every machine. A step is about one character that a pattern looks at.
 */
final class Allowance {
  private static final long STEPS = 30_000_000;
  private static final int MAX_DEPTH = 128;

  private long left = STEPS;

  /** Gives up if these steps are more than is left. */
  void spend(long steps) {
    left -= steps;
    if (left < 0) {
      throw new UnusableSchemaException("validation takes too many steps.");
    }
  }

  /** Pays for the library's view of a tree, in which each value holds its whole path. */
  void spendOn(JsonNode tree) {
    spendOn(tree, 0, 0);
  }

  private void spendOn(JsonNode node, int depth, long pathLength) {
    spend(1 + pathLength);
    if (depth > MAX_DEPTH) {
      throw new UnusableSchemaException("it is nested more than " + MAX_DEPTH + " deep.");
    }
    if (node.isFloatingPointNumber() && !Double.isFinite(node.doubleValue())) {
      throw new UnusableSchemaException("it holds a number that is too large.");
    }
    if (node.isArray()) {
      node.forEach(element -> spendOn(element, depth + 1, pathLength + 4));
    }
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      spendOn(field.getValue(), depth + 1, pathLength + 1 + field.getKey().length());
    }
  }
}
