package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Checks;
import dev.offstage.session.McpServer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** MCP servers as they rest in a session's files, and as one turn gets them. */
final class McpServers {
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{([A-Za-z_][A-Za-z0-9_]*)}");

  private McpServers() {}

  static Map<String, McpServer> fromJson(JsonNode stored) {
    Map<String, McpServer> servers = new TreeMap<>();
    stored
        .properties()
        .forEach(each -> servers.put(each.getKey(), read(each.getValue(), value -> value)));
    return servers;
  }

  /** The servers with each reference to a variable replaced, once, by what {@code lookUp} gives. */
  static Map<String, McpServer> filledIn(
      Map<String, McpServer> servers, Function<String, @Nullable String> lookUp) {
    Map<String, McpServer> filled = new TreeMap<>();
    servers.forEach(
        (name, server) ->
            filled.put(name, read(server.toJson(), value -> fill(name, value, lookUp))));
    return filled;
  }

  private static String fill(
      String server, String value, Function<String, @Nullable String> lookUp) {
    return REFERENCE
        .matcher(value)
        .replaceAll(
            reference -> {
              String given = lookUp.apply(reference.group(1));
              if (given == null) {
                throw Checks.invalid(
                    "mcpServers."
                        + server
                        + " uses "
                        + reference.group()
                        + ", which this turn does not have. Give it in env, runEnv or secrets.");
              }
              return Matcher.quoteReplacement(given);
            });
  }

  private static McpServer read(JsonNode json, UnaryOperator<String> change) {
    Map<String, String> values = new HashMap<>();
    json.path(json.has("url") ? "headers" : "env")
        .properties()
        .forEach(each -> values.put(each.getKey(), change.apply(each.getValue().asText())));
    if (json.has("url")) {
      return McpServer.http(change.apply(json.path("url").asText()), values);
    }
    List<String> args = json.path("args").valueStream().map(JsonNode::asText).map(change).toList();
    return McpServer.stdio(change.apply(json.path("command").asText()), args, values);
  }
}
