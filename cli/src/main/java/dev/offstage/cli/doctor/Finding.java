package dev.offstage.cli.doctor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How one step went.
 *
 * @param detail what was seen, or what went wrong
 * @param cure what to do about a failure
 */
public record Finding(
    String name, Result result, Duration time, String detail, @Nullable String cure) {
  /** A step is skipped when one that it needs has failed. */
  public enum Result {
    OK,
    FAILED,
    SKIPPED;

    public String wireName() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("name", name).put("result", result.wireName());
    json.put("ms", time.toMillis()).put("detail", detail);
    return Json.putIfPresent(json, "cure", cure);
  }
}
