package dev.offstage.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The routes, fields and values of the OpenAPI file, to which other tests hold the handlers. */
final class HttpSurface {
  private final JsonNode api;
  private final List<String> facts = new ArrayList<>();

  private HttpSurface(JsonNode api) {
    this.api = api;
  }

  static List<String> of(Path openApiFile) throws IOException {
    HttpSurface surface = new HttpSurface(new YAMLMapper().readTree(openApiFile.toFile()));
    for (Map.Entry<String, JsonNode> path : surface.api.path("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        if (method.getValue().has("operationId")) {
          surface.addRoute(method.getKey() + " " + path.getKey(), method.getValue());
        }
      }
    }
    surface.addSchema("problem", surface.api.at("/components/schemas/Problem"));
    return surface.facts;
  }

  private void addRoute(String route, JsonNode operation) {
    for (JsonNode reference : operation.path("parameters")) {
      JsonNode parameter = resolved(reference);
      addSchema(route + " ?" + parameter.path("name").asText(), parameter.path("schema"));
    }
    addSchema(route + " takes ", bodyOf(operation.path("requestBody")));
    for (Map.Entry<String, JsonNode> reply : operation.path("responses").properties()) {
      if (reply.getKey().startsWith("2")) {
        facts.add(route + " gives " + reply.getKey());
        addSchema(route + " gives ", bodyOf(reply.getValue()));
      }
    }
  }

  private void addSchema(String name, JsonNode reference) {
    JsonNode schema = resolved(reference);
    if (schema.isMissingNode()) {
      return;
    }
    facts.add(name + ": " + schema.path("type").asText("any"));
    schema.path("enum").forEach(value -> facts.add(name + " = " + value.asText()));
    schema
        .path("properties")
        .properties()
        .forEach(field -> addSchema(name + "." + field.getKey(), field.getValue()));
    addSchema(name + "[]", schema.path("items"));
    for (JsonNode kind : schema.path("oneOf")) {
      addSchema(name + "<" + resolved(kind).at("/properties/type/enum/0").asText() + ">", kind);
    }
  }

  private JsonNode bodyOf(JsonNode message) {
    return resolved(message).path("content").path("application/json").path("schema");
  }

  private JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? api.at(node.path("$ref").asText().substring(1)) : node;
  }
}
