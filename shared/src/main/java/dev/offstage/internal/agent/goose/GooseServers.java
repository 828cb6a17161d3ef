package dev.offstage.internal.agent.goose;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.McpLaunchers;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.util.Json;
import dev.offstage.session.McpServer;
import java.util.Map;
import java.util.TreeMap;

/**
 * Gives Goose a session's MCP servers. It stores their settings with a conversation when that
 * begins, so they are given whatever the permissions, and hold no value but only where to find it.
 */
final class GooseServers {
  private GooseServers() {}

  static void add(Launch.Builder launch, TurnPlan turn) {
    ObjectNode config = Json.object();
    int number = 0;
    for (Map.Entry<String, McpServer> named : new TreeMap<>(turn.mcpServers()).entrySet()) {
      String name = named.getKey();
      McpServer server = named.getValue();
      ObjectNode entry = config.withObjectProperty("extensions").putObject(name).put("name", name);
      entry.put("enabled", true);
      if (server.url() == null) {
        String script = McpLaunchers.script(launch, name, server);
        entry.put("type", "stdio").put("cmd", "/bin/sh");
        entry.putArray("args").add("-c").add(". \"$OFFSTAGE_AGENT_DIR/" + script + "\"");
      } else {
        String prefix = "OFFSTAGE_MCP_" + ++number + "_";
        entry.put("type", "streamable_http");
        entry.put("uri", variable(launch, entry, prefix, server.url()));
        ObjectNode headers = entry.putObject("headers");
        server
            .headers()
            .forEach((key, value) -> headers.put(key, variable(launch, entry, prefix, value)));
      }
    }
    launch.file("servers.yaml", Json.text(config));
    Plans.prepare(launch, GooseServers.class, "servers.sh");
  }

  /** Puts the value in a new variable that the server's entry may read, and refers to that. */
  private static String variable(
      Launch.Builder launch, ObjectNode entry, String prefix, String value) {
    String name = prefix + entry.withArrayProperty("env_keys").size();
    entry.withArrayProperty("env_keys").add(name);
    launch.env(name, value);
    return "${" + name + "}";
  }
}
