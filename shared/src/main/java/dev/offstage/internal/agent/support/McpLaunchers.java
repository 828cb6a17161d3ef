package dev.offstage.internal.agent.support;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.util.Shell;
import dev.offstage.session.McpServer;
import java.util.Objects;

/**
 * Starts a stdio MCP server from a script, so that a CLI's config holds only {@code sh} and a path.
 * Each CLI expands the values in its config in a way of its own, and some drop variables.
 */
public final class McpLaunchers {
  private McpLaunchers() {}

  /** Adds the script, which is removed when the turn ends. Gives its path in the agent folder. */
  public static String script(Launch.Builder launch, String name, McpServer server) {
    StringBuilder script = new StringBuilder();
    server
        .env()
        .forEach(
            (variable, value) ->
                script.append("export " + variable + "=" + Shell.quote(value) + "\n"));
    script.append("exec ").append(Shell.quote(Objects.requireNonNull(server.command())));
    server.args().forEach(arg -> script.append(' ').append(Shell.quote(arg)));
    String path = "mcp/" + name + ".sh";
    launch.secretFile(path, script + "\n");
    return path;
  }
}
