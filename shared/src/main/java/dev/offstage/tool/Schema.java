package dev.offstage.tool;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;

/** Builds the JSON Schema of a tool's input. */
final class Schema {
  private final ObjectNode json = Json.object().put("type", "object");
  private final ObjectNode properties = json.putObject("properties");
  private final ArrayNode required = json.putArray("required");

  Schema required(String name, String description) {
    required.add(name);
    return optional(name, "string", description);
  }

  Schema optional(String name, String type, String description) {
    properties.putObject(name).put("type", type).put("description", description);
    return this;
  }

  ObjectNode build() {
    return json;
  }
}
