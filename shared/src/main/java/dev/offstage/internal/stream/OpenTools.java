package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tool calls that have started and not ended, in a size that fits a cursor: the newest by a
 * hash of their id and their name, and the rest as a count.
 */
record OpenTools(List<String> entries, int unlisted) {
  static final OpenTools NONE = new OpenTools(List.of(), 0);

  private static final int MAX_LISTED = 12;
  private static final int MAX_NAME_BYTES = 12;
  private static final int HASH_LENGTH = 8;

  boolean isEmpty() {
    return entries.isEmpty() && unlisted == 0;
  }

  boolean lists(String id) {
    return entryFor(id) != null;
  }

  boolean mayHold(String id) {
    return unlisted > 0 || lists(id);
  }

  /** The call's name, if it was short enough to keep. */
  @Nullable String nameOf(String id) {
    String entry = entryFor(id);
    return entry == null || entry.length() == HASH_LENGTH ? null : entry.substring(HASH_LENGTH);
  }

  OpenTools with(String id, String name) {
    List<String> changed = new ArrayList<>(entries);
    changed.add(hash(id) + (Text.jsonLength(name) <= MAX_NAME_BYTES ? name : ""));
    return changed.size() > MAX_LISTED
        ? new OpenTools(List.copyOf(changed.subList(1, changed.size())), unlisted + 1)
        : new OpenTools(changed, unlisted);
  }

  OpenTools without(String id) {
    List<String> changed = new ArrayList<>(entries);
    return new OpenTools(changed, changed.remove(entryFor(id)) ? unlisted : unlisted - 1);
  }

  private @Nullable String entryFor(String id) {
    String hash = hash(id);
    for (String entry : entries) {
      if (entry.startsWith(hash)) {
        return entry;
      }
    }
    return null;
  }

  /** Not {@code hashCode}, which collides on ids as alike as {@code Aa} and {@code BB}. */
  private static String hash(String id) {
    return HexFormat.of().toHexDigits(Text.checksum(id));
  }

  ArrayNode toJson() {
    ArrayNode json = Json.array().add(unlisted);
    entries.forEach(json::add);
    return json;
  }

  static OpenTools fromJson(JsonNode json) {
    List<String> entries = new ArrayList<>();
    for (int i = 1; i < Math.min(json.size(), 1 + MAX_LISTED); i++) {
      entries.add(Text.cut(json.path(i).asText(), HASH_LENGTH + MAX_NAME_BYTES));
    }
    return new OpenTools(entries, Math.max(0, json.path(0).asInt()));
  }
}
