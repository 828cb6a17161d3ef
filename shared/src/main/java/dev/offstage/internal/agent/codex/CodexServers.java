package dev.offstage.internal.agent.codex;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.McpLaunchers;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.McpServer;

/** Gives Codex a session's MCP servers. */
final class CodexServers {
  private CodexServers() {}

  /** Adds to the launch, and gives the lines for the profile. */
  static String add(Launch.Builder launch, TurnPlan turn) {
    Plans.prepare(launch, CodexServers.class, "servers.sh");
    if (turn.mcpServers().isEmpty() || turn.permissions() == Permissions.SAFE) {
      return "";
    }
    // With no grace period, the first request waits for every server.
    StringBuilder settings = new StringBuilder("mcp_optional_startup_grace_ms = 0\n");
    turn.mcpServers()
        .forEach(
            (name, server) ->
                settings.append(
                    "mcp_servers.%s = { %s, omit_tools_from = [\"deferred\"] }\n"
                        .formatted(Toml.string(name), transport(launch, name, server))));
    return settings.toString();
  }

  private static String transport(Launch.Builder launch, String name, McpServer server) {
    if (server.url() != null) {
      return "url = %s, http_headers = %s"
          .formatted(Toml.string(server.url()), Toml.table(server.headers()));
    }
    String script = ". \"$OFFSTAGE_AGENT_DIR/" + McpLaunchers.script(launch, name, server) + "\"";
    // It passes on only the variables that are named, and a cancel finds processes by the second.
    return "command = \"/bin/sh\", args = [\"-c\", %s], env_vars = [\"OFFSTAGE_AGENT_DIR\", \"OFFSTAGE_JOB\"]"
        .formatted(Toml.string(script));
  }
}
