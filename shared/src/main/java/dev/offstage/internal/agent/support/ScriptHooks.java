package dev.offstage.internal.agent.support;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;

/** Readies {@code hooks.mjs}, on which a CLI's plugin in JavaScript builds. */
public final class ScriptHooks {
  private ScriptHooks() {}

  /** The plugin finds the turn's settings in {@code turn}, beside its own in {@code settings}. */
  public static void install(Launch.Builder launch, TurnPlan turn, ObjectNode settings) {
    Budget budget = turn.budget();
    Effort effort = turn.effort();
    settings
        .put("permissions", turn.permissions().wireName())
        .put("checksTools", Plans.needsCheckpoint(turn))
        .put("hasBudget", !budget.isNone())
        .put("countsUsage", budget.tokens() != null || budget.usd() != null)
        .put("effort", effort == null ? null : effort.wireName());
    ObjectNode servers = settings.putObject("servers");
    if (turn.permissions() != Permissions.SAFE) {
      turn.mcpServers()
          .forEach(
              (name, server) -> {
                if (server.url() == null) {
                  servers
                      .putObject(name)
                      .put("launcher", McpLaunchers.script(launch, name, server));
                } else {
                  servers.set(name, server.toJson());
                }
              });
    }
    launch
        .file("hooks.mjs", Script.verbatim(ScriptHooks.class, "hooks.mjs"))
        .secretFile("turn.json", Json.text(settings));
  }
}
