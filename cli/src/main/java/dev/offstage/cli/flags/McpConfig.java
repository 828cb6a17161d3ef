package dev.offstage.cli.flags;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.support.Failure;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.session.McpServer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads MCP servers as a start request has them, or as an {@code .mcp.json} file does. */
final class McpConfig {
  private McpConfig() {}

  static Map<String, McpServer> read(JsonNode file) {
    if (!((file.has("mcpServers") ? file.get("mcpServers") : file) instanceof ObjectNode named)) {
      throw Failure.badUsage("--mcp-servers must be a JSON object of servers by name.");
    }
    Map<String, McpServer> servers = new LinkedHashMap<>();
    RequestFields all = new RequestFields(named);
    named
        .fieldNames()
        .forEachRemaining(name -> all.object(name).ifPresent(it -> servers.put(name, server(it))));
    return servers;
  }

  private static McpServer server(RequestFields fields) {
    if (fields.has("url")) {
      fields.allowOnly(List.of("type", "url", "headers"));
      fields.choice("type", List.of("http"));
      return McpServer.http(fields.requiredText("url"), fields.textsByName("headers"));
    }
    fields.allowOnly(List.of("type", "command", "args", "env"));
    fields.choice("type", List.of("stdio"));
    return McpServer.stdio(
        fields.requiredText("command"), fields.texts("args"), fields.textsByName("env"));
  }
}
