package dev.offstage.testkit.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A DynamoDB table keyed by {@code sessionId}. It refuses expressions that it does not know. */
final class Table {
  /** Stands in for the megabyte at which DynamoDB ends a page, whatever limit was asked. */
  private static final int MOST_IN_A_SCAN = 150;

  /** Like DynamoDB's, the order comes from a hash of the key. */
  private final NavigableMap<String, JsonNode> items =
      new TreeMap<>(
          Comparator.<String>comparingInt(key -> Integer.reverse(key.hashCode()))
              .thenComparing(Comparator.naturalOrder()));

  synchronized List<JsonNode> items() {
    return List.copyOf(items.values());
  }

  synchronized Optional<JsonNode> get(JsonNode request) {
    return Optional.ofNullable(items.get(key(request)));
  }

  /** As DynamoDB does, it gives a last key whenever it stops at the limit, even at the very end. */
  synchronized ObjectNode scan(JsonNode request) {
    JsonNode last = request.at("/ExclusiveStartKey/sessionId/S");
    int limit = Math.min(request.path("Limit").asInt(MOST_IN_A_SCAN), MOST_IN_A_SCAN);
    List<JsonNode> page =
        (last.isTextual() ? items.tailMap(last.asText(), false) : items)
            .values().stream().limit(limit).toList();
    ObjectNode reply = AwsCall.MAPPER.createObjectNode();
    reply.putArray("Items").addAll(page);
    if (page.size() == limit) {
      reply.putObject("LastEvaluatedKey").set("sessionId", page.get(limit - 1).get("sessionId"));
    }
    return reply;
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
