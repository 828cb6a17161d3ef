package dev.offstage.internal.agent.support;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.schema.OutputSchema;
import dev.offstage.internal.util.Json;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Which schemas a CLI's own flag can take. A CLI or its model's API rejects many valid ones, and
 * that would fail the turn, so any other is asked for in the prompt.
 */
public final class SchemaFlags {
  private static final int MAX_DEPTH = 8;

  /** Keywords that hold no schema, and mean the same in every draft. */
  private static final Set<String> PLAIN =
      Set.of(
          "type",
          "title",
          "description",
          "enum",
          "required",
          "minimum",
          "maximum",
          "minItems",
          "maxItems");

  private SchemaFlags() {}

  /** Whether it describes an object, with only the keywords that everyone knows. */
  public static boolean isPlain(JsonNode schema) {
    return schema.path("type").asText().equals("object") && fits(schema, 0, false);
  }

  /** Whether it also suits OpenAI's strict mode, in which every object has exactly its fields. */
  public static boolean isStrict(JsonNode schema) {
    return isPlain(schema) && fits(schema, 0, true);
  }

  /** A plain schema, without the name of its draft, which a CLI may not know. */
  public static String text(JsonNode schema) {
    return Json.text(schema.<ObjectNode>deepCopy().without("$schema"));
  }

  /** The prompt for a schema that the flag cannot take. */
  public static String askedFor(String prompt, JsonNode schema) {
    return prompt + "\n\n" + OutputSchema.instruction(schema);
  }

  private static boolean fits(JsonNode schema, int depth, boolean strict) {
    if (!schema.isObject() || depth > MAX_DEPTH || (strict && !isClosed(schema))) {
      return false;
    }
    return schema
        .propertyStream()
        .allMatch(
            keyword -> {
              JsonNode value = keyword.getValue();
              return switch (keyword.getKey()) {
                case "$schema" -> depth == 0;
                case "additionalProperties" -> value.isBoolean();
                case "items" -> fits(value, depth + 1, strict);
                case "properties" ->
                    value.valueStream().allMatch(field -> fits(field, depth + 1, strict));
                default -> PLAIN.contains(keyword.getKey());
              };
            });
  }

  private static boolean isClosed(JsonNode schema) {
    String types = schema.path("type").toString();
    if (types.contains("object")) {
      Set<String> fields =
          schema
              .path("properties")
              .propertyStream()
              .map(e -> e.getKey())
              .collect(Collectors.toSet());
      Set<String> required =
          schema.path("required").valueStream().map(JsonNode::asText).collect(Collectors.toSet());
      return !schema.path("additionalProperties").asBoolean(true)
          && !fields.isEmpty()
          && fields.equals(required);
    }
    return schema.has("type") && (!types.contains("array") || schema.has("items"));
  }
}
