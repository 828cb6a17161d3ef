package dev.offstage.internal.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries of the deployment's secret, kept so briefly that a rotated key soon takes hold. */
public final class CachedSecret implements SecretSource {
  private record Copy(Map<String, String> entries, Deadline expiry) {}

  private final Function<Deadline, String> fetch;
  private final Duration lifetime;
  private final Predicate<String> placeholders;
  private volatile @Nullable Copy copy;

  public CachedSecret(
      Function<Deadline, String> fetch, Duration lifetime, Predicate<String> placeholders) {
    this.placeholders = placeholders;
    this.fetch = fetch;
    this.lifetime = lifetime;
  }

  @Override
  public Map<String, String> apply(Deadline deadline) {
    Copy current = copy;
    if (current == null || current.expiry().passed()) {
      current = new Copy(parse(fetch.apply(deadline)), Deadline.after(lifetime));
      copy = current;
    }
    return current.entries();
  }

  @Override
  public Map<String, String> holdingAnyOf(List<String> names, Deadline deadline) {
    Copy current = copy;
    if (current != null && names.stream().noneMatch(current.entries()::containsKey)) {
      forget();
    }
    return apply(deadline);
  }

  @Override
  public boolean isPlaceholder(String name) {
    return placeholders.test(name);
  }

  boolean isStale() {
    Copy current = copy;
    return current == null || current.expiry().passed();
  }

  void forget() {
    copy = null;
  }

  private static Map<String, String> parse(String text) {
    JsonNode secret;
    try {
      secret = Json.parse(text.startsWith("\uFEFF") ? text.substring(1) : text);
    } catch (IOException e) {
      secret = Json.array(); // The parser's message would quote the secret.
    }
    if (!secret.isObject()) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "The secret that OFFSTAGE_SECRET names is not a JSON object. Store it as"
              + " {\"DAYTONA_API_KEY\": \"...\", \"ANTHROPIC_API_KEY\": \"...\"}.");
    }
    Map<String, String> entries = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : secret.properties()) {
      JsonNode value = entry.getValue();
      // A login such as CLAUDE_CODE_CREDENTIALS is itself JSON, and is easily pasted in as such.
      String plain = value.isTextual() ? value.asText() : Json.text(value);
      if (!value.isNull() && !plain.isEmpty()) {
        entries.put(entry.getKey(), plain);
      }
    }
    return Map.copyOf(entries);
  }
}
