package dev.offstage.testkit.aws;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A DynamoDB table keyed by {@code sessionId}. It refuses expressions that it does not know. */
final class Table {
  private final Map<String, JsonNode> items = new HashMap<>();

  synchronized List<JsonNode> items() {
    return List.copyOf(items.values());
  }

  synchronized Optional<JsonNode> get(JsonNode request) {
    return Optional.ofNullable(items.get(key(request)));
  }

  /** Puts the request's item, or deletes its key. False if its condition failed. */
  synchronized boolean write(JsonNode request) {
    if (request.has("ConditionExpression") && !holds(request)) {
      return false;
    }
    items.compute(key(request), (key, old) -> request.get("Item"));
    return true;
  }

  private boolean holds(JsonNode request) {
    JsonNode item = get(request).orElse(AwsCall.MAPPER.missingNode());
    boolean holds = false;
    for (String term : request.path("ConditionExpression").asText().split(" OR ", -1)) {
      String[] words = term.split("[ ()]+", -1);
      if (term.matches("attribute_not_exists\\(\\w+\\)")) {
        holds |= !item.has(words[1]);
      } else if (term.matches("\\w+ = :\\w+")) {
        holds |=
            request.path("ExpressionAttributeValues").required(words[2]).equals(item.get(words[0]));
      } else {
        throw new IllegalArgumentException("Unknown condition: " + term);
      }
    }
    return holds;
  }

  private static String key(JsonNode request) {
    return request
        .requiredAt(request.has("Item") ? "/Item/sessionId/S" : "/Key/sessionId/S")
        .asText();
  }
}
