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
 * @param rejections how many turns in a row the model has rejected it
 */
public record Conversation(@Nullable String id, Usage totals, boolean doubted, int rejections) {
  public static final Conversation NONE = new Conversation(null, Usages.NONE, false);

  /** Once may be chance, or a prompt that the CLI drops by itself. */
  private static final int MAX_REJECTIONS = 2;

  /** None, because the last one was of no more use. */
  static final Conversation GIVEN_UP = new Conversation(null, Usages.NONE, false, MAX_REJECTIONS);

  /** The id comes from the sandbox and goes into an argument list, so it is never an option. */
  private static final Pattern RESUMABLE = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.:-]{0,199}");

  public Conversation(@Nullable String id, Usage totals, boolean doubted) {
    this(id, totals, doubted, 0);
  }

  /** Those that count against the turn that resumes it. A new conversation has a clean slate. */
  int rejectionsSoFar() {
    return id == null ? 0 : rejections;
  }

  boolean wasGivenUp() {
    return id == null && rejections == MAX_REJECTIONS;
  }

  boolean isOnItsLastChance() {
    return rejectionsSoFar() + 1 >= MAX_REJECTIONS;
  }

  static boolean isResumable(String id) {
    return RESUMABLE.matcher(id).matches();
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.putIfPresent(Json.object(), "id", id);
    if (!totals.equals(Usages.NONE)) {
      json.set("totals", Usages.toJson(totals));
    }
    if (rejections > 0) {
      json.put("rejections", rejections);
    }
    return doubted ? json.put("doubted", true) : json;
  }

  public static Conversation fromJson(JsonNode json) {
    String id = json.path("id").asText("");
    Usage totals = Usages.fromJson(json.path("totals"));
    return new Conversation(
        isResumable(id) ? id : null,
        totals == null ? Usages.NONE : totals,
        json.path("doubted").asBoolean(),
        json.path("rejections").asInt());
  }
}
