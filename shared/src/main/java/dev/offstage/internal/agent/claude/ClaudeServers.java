package dev.offstage.internal.agent.claude;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.McpLaunchers;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.McpServer;

/** Gives Claude Code a session's MCP servers. */
final class ClaudeServers {
  private ClaudeServers() {}

  static void add(Launch.Builder launch, TurnPlan turn) {
    if (turn.mcpServers().isEmpty() || turn.permissions() == Permissions.SAFE) {
      return;
    }
    ObjectNode config = Json.object();
    ObjectNode servers = config.putObject("mcpServers");
    turn.mcpServers().forEach((name, server) -> servers.set(name, entry(launch, name, server)));
    launch.secretFile("mcp.json", Json.text(config));
    launch.arg(new Value("--mcp-config=", "mcp.json"));
  }

  private static ObjectNode entry(Launch.Builder launch, String name, McpServer server) {
    // Without this the model must search for the tools, and its first request may not wait for
    // them.
    ObjectNode entry = Json.object().put("alwaysLoad", true);
    if (server.url() == null) {
      String script = McpLaunchers.script(launch, name, server);
      entry.put("command", "/bin/sh").putArray("args").add("${OFFSTAGE_AGENT_DIR}/" + script);
    } else {
      ObjectNode headers =
          entry.put("type", "http").put("url", literal(server.url())).putObject("headers");
      // It expands a header twice.
      server.headers().forEach((header, value) -> headers.put(header, literal(literal(value))));
    }
    return entry;
  }

  /** Text that one expansion of variables gives back: a dollar sign as an unset one's default. */
  private static String literal(String value) {
    return value.replace("${", "${OFFSTAGE_UNSET:-$}{");
  }
}
