package dev.offstage.cli.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The tools as {@code tools.json} defines them. A field that it lacks never reaches a route. */
final class ToolCatalog {
  private final JsonNode tools = read();

  boolean has(String tool) {
    return tools.has(tool);
  }

  List<String> fieldsOf(String tool) {
    return propertiesOf(tools.path(tool)).propertyStream().map(Map.Entry::getKey).toList();
  }

  /** The definitions, without the fields that would only be refused. */
  ArrayNode offered(Rights rights, String defaultAgent) {
    ArrayNode offered = Json.array();
    JsonNode copy = tools.deepCopy();
    ObjectNode start = propertiesOf(copy.path("start"));
    start.remove(
        fieldsOf("start").stream()
            .filter(field -> rights.missingFlagFor(field).isPresent())
            .toList());
    rights.levels().forEach(start.withObjectProperty("permissions").putArray("enum")::add);
    ObjectNode provider = start.withObjectProperty("provider");
    provider.put("description", "The agent of a new session. By default " + defaultAgent + ".");
    Agents.NAMES.forEach(provider.putArray("enum")::add);
    copy.forEachEntry(
        (name, tool) -> offered.addObject().put("name", name).setAll((ObjectNode) tool));
    return offered;
  }

  private static ObjectNode propertiesOf(JsonNode tool) {
    return (ObjectNode) tool.at("/inputSchema/properties");
  }

  private static JsonNode read() {
    try (InputStream in =
        Objects.requireNonNull(ToolCatalog.class.getResourceAsStream("tools.json"))) {
      return Json.parse(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
