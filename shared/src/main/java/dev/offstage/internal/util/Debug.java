package dev.offstage.internal.util;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/** One JSON line on stderr for each step, when {@code OFFSTAGE_DEBUG=1}. Never pass it a secret. */
public final class Debug {
  private static final boolean ENABLED = "1".equals(System.getenv("OFFSTAGE_DEBUG"));

  private Debug() {}

  /** Logs a step, followed by pairs of name and value. */
  public static void log(String step, @Nullable Object... namesAndValues) {
    if (!ENABLED) {
      return;
    }
    ObjectNode line = Json.object().put("debug", step);
    for (int i = 0; i + 1 < namesAndValues.length; i += 2) {
      String name = String.valueOf(namesAndValues[i]);
      Object value = namesAndValues[i + 1];
      if (value instanceof Number number) {
        line.put(name, number.longValue());
      } else if (value != null) {
        line.put(name, value.toString());
      }
    }
    System.err.println(Json.text(line));
  }
}
