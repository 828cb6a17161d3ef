package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.util.Json;
import org.jspecify.annotations.Nullable;

/** Arithmetic on usage, and its compact stored form. */
final class Usages {
  static final Usage NONE = new Usage(0, 0, null, null);

  private Usages() {}

  static Usage sum(Usage a, Usage b) {
    return combine(a, 1, b);
  }

  /** Totals below the earlier ones mean that the CLI has begun to count afresh. */
  static Usage since(Usage before, Usage totals) {
    boolean restarted = totals.inputTokens() < before.inputTokens() || cost(totals) < cost(before);
    return restarted ? totals : combine(totals, -1, before);
  }

  private static Usage combine(Usage a, int sign, Usage b) {
    return clean(
        new Usage(
            a.inputTokens() + sign * b.inputTokens(),
            a.outputTokens() + sign * b.outputTokens(),
            a.cachedTokens() == null && b.cachedTokens() == null
                ? null
                : cached(a) + sign * cached(b),
            a.costUsd() == null && b.costUsd() == null ? null : cost(a) + sign * cost(b)));
  }

  /** No negative count, and a cost without floating-point dust. */
  static Usage clean(Usage usage) {
    return new Usage(
        Math.max(0, usage.inputTokens()),
        Math.max(0, usage.outputTokens()),
        usage.cachedTokens() == null ? null : Math.max(0, cached(usage)),
        usage.costUsd() == null ? null : Math.max(0, Math.round(cost(usage) * 1e9)) / 1e9);
  }

  private static long cached(Usage usage) {
    return usage.cachedTokens() == null ? 0 : usage.cachedTokens();
  }

  private static double cost(Usage usage) {
    return usage.costUsd() == null ? 0 : usage.costUsd();
  }

  static ArrayNode toJson(Usage usage) {
    ArrayNode json = Json.array().add(usage.inputTokens()).add(usage.outputTokens());
    return json.add(usage.cachedTokens()).add(usage.costUsd());
  }

  static @Nullable Usage fromJson(JsonNode json) {
    if (!json.isArray()) {
      return null;
    }
    return clean(
        new Usage(
            json.path(0).asLong(),
            json.path(1).asLong(),
            json.path(2).isNumber() ? json.path(2).asLong() : null,
            json.path(3).isNumber() ? json.path(3).asDouble() : null));
  }
}
