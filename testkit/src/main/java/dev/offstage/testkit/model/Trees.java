package dev.offstage.testkit.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Shorthand for building and searching JSON. */
final class Trees {
  static final ObjectMapper MAPPER = new ObjectMapper();

  private Trees() {}

  /** An object from pairs of name and value. */
  static ObjectNode object(@Nullable Object... namesAndValues) {
    return with(MAPPER.createObjectNode(), namesAndValues);
  }

  /** A copy of {@code base} with more fields. */
  static ObjectNode with(ObjectNode base, @Nullable Object... namesAndValues) {
    ObjectNode copy = base.deepCopy();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      copy.set(String.valueOf(namesAndValues[i]), MAPPER.valueToTree(namesAndValues[i + 1]));
    }
    return copy;
  }

  /** An array's elements, a lone value by itself, or nothing for an absent one. */
  static List<JsonNode> listed(JsonNode value) {
    if (value.isMissingNode() || value.isNull()) {
      return List.of();
    }
    return value.isArray() ? value.valueStream().toList() : List.of(value);
  }

  /** The first of the named fields that is there. */
  static JsonNode first(JsonNode object, String... names) {
    for (String name : names) {
      if (object.hasNonNull(name)) {
        return object.get(name);
      }
    }
    return MAPPER.missingNode();
  }

  /** Every string inside the values, in order. */
  static List<String> strings(Iterable<JsonNode> values) {
    List<String> found = new ArrayList<>();
    for (JsonNode value : values) {
      found.addAll(value.isTextual() ? List.of(value.textValue()) : strings(value));
    }
    return found;
  }

  /** The simplest value that fits a JSON schema. A strict tool lists null last, so last is used. */
  static JsonNode example(JsonNode schema) {
    if (schema.has("anyOf")) {
      return example(last(schema.get("anyOf")));
    }
    if (!schema.path("enum").isEmpty()) {
      return last(schema.get("enum"));
    }
    String type = schema.has("type") ? last(schema.get("type")).asText() : "object";
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "object" -> {
        ObjectNode object = object();
        schema.path("properties").forEachEntry((name, field) -> object.set(name, example(field)));
        yield object;
      }
      case "string" -> MAPPER.valueToTree("scripted");
      case "array" -> MAPPER.createArrayNode();
      case "boolean" -> MAPPER.valueToTree(false);
      case "null" -> MAPPER.nullNode();
      default -> MAPPER.valueToTree(1);
    };
  }

  static String newId(String prefix) {
    return prefix + "_" + UUID.randomUUID().toString().replace("-", "").substring(0, 20);
  }

  private static JsonNode last(JsonNode value) {
    return value.isArray() ? value.get(value.size() - 1) : value;
  }
}
