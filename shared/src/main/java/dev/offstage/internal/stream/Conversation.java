package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.util.Json;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What one turn hands to the next.
 *
 * @param id the agent's own conversation, or null if the turn begins one
 * @param totals its usage so far, for a CLI that counts per conversation
 * @param doubted whether the last attempt to resume it died before printing anything
 */
public record Conversation(@Nullable String id, Usage totals, boolean doubted) {
  public static final Conversation NONE = new Conversation(null, Usages.NONE, false);

  /** The id comes from the sandbox and goes into an argument list, so it is never an option. */
  private static final Pattern RESUMABLE = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.:-]{0,199}");

  static boolean isResumable(String id) {
    return RESUMABLE.matcher(id).matches();
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.putIfPresent(Json.object(), "id", id);
    if (!totals.equals(Usages.NONE)) {
      json.set("totals", Usages.toJson(totals));
    }
    return doubted ? json.put("doubted", true) : json;
  }

  public static Conversation fromJson(JsonNode json) {
    String id = json.path("id").asText("");
    Usage totals = Usages.fromJson(json.path("totals"));
    return new Conversation(
        isResumable(id) ? id : null,
        totals == null ? Usages.NONE : totals,
        json.path("doubted").asBoolean());
  }
}
