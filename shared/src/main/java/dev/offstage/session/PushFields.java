package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Globs;
import dev.offstage.internal.util.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a push request's JSON. A null field counts as an absent one. */
final class PushFields {
  private static final Set<String> FIELDS =
      Set.of("branch", "message", "runEnv", "secrets", "exclude", "pullRequest");

  /** A direct call has these beside the request's own. */
  private static final Set<String> ADDRESS = Set.of("action", "sessionId");

  private static final Set<String> PULL_REQUEST_FIELDS = Set.of("title", "body", "base");

  private PushFields() {}

  static PushRequest read(JsonNode json) {
    requireObject("A push", json, name -> FIELDS.contains(name) || ADDRESS.contains(name));
    PushRequest.Builder push =
        PushRequest.to(text("branch", json.path("branch")))
            .message(optionalText("message", json.path("message")));
    if (json.hasNonNull("runEnv")) {
      Map<String, String> variables = new HashMap<>();
      requireObject("runEnv", json.path("runEnv"), name -> true)
          .forEachEntry((name, value) -> variables.put(name, text("Each value of runEnv", value)));
      push.runEnv(variables);
    }
    if (json.hasNonNull("secrets")) {
      if (!json.path("secrets").isArray()) {
        throw Checks.invalid("secrets must be a list of names.");
      }
      push.secrets(
          json.path("secrets").valueStream().map(name -> text("Each of secrets", name)).toList());
    }
    if (json.hasNonNull("exclude")) {
      push.exclude(Globs.split(text("exclude", json.path("exclude"))));
    }
    if (json.hasNonNull("pullRequest")) {
      JsonNode offer =
          requireObject("pullRequest", json.path("pullRequest"), PULL_REQUEST_FIELDS::contains);
      push.pullRequest(
          text("pullRequest.title", offer.path("title")),
          optionalText("pullRequest.body", offer.path("body")),
          optionalText("pullRequest.base", offer.path("base")));
    }
    return push.build();
  }

  private static JsonNode requireObject(String what, JsonNode json, Predicate<String> isField) {
    if (!json.isObject()) {
      throw Checks.invalid(what + " must be a JSON object.");
    }
    json.forEachEntry(
        (name, value) -> {
          if (!isField.test(name)) {
            throw Checks.invalid(what + " has no field " + Text.quoted(name) + ".");
          }
        });
    return json;
  }

  private static String text(String field, JsonNode value) {
    if (!value.isTextual()) {
      throw Checks.invalid(
          field + (value.isMissingNode() ? " is required." : " must be a string."));
    }
    return value.asText();
  }

  private static @Nullable String optionalText(String field, JsonNode value) {
    return value.isMissingNode() || value.isNull() ? null : text(field, value);
  }
}
