package dev.offstage.internal.agent.pi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.agent.support.ScriptHooks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import java.util.List;

/** How to run Pi for one turn. With no model it picks one by the keys present. */
final class PiLaunch {
  private static final Program PROGRAM =
      new Program("pi", "@earendil-works/pi-coding-agent", "1.10.0", ".bin/pi", "22.19");

  private PiLaunch() {}

  static Launch of(TurnPlan turn) {
    Launch.Builder launch =
        Launch.of(PROGRAM)
            .args("-p", "--mode", "json")
            .stdin(Plans.promptPastCommands(turn))
            // Without this, the repository's settings could choose where sessions are written.
            .defaultEnv("PI_CODING_AGENT_SESSION_DIR", Value.pathOf("sessions"))
            .defaultEnv("PI_SKIP_VERSION_CHECK", "1")
            .defaultEnv("PI_TELEMETRY", "0");
    Plans.option(launch, "--model", turn.model());
    Plans.option(launch, "--session", turn.conversationId());
    ModelVendor.requireLogin(
        launch,
        turn,
        List.of("PI_CODING_AGENT_DIR"),
        List.of(".pi/agent/auth.json", ".pi/agent/models.json"));
    if (!Plans.systemPrompt(turn).isEmpty()) {
      launch.file("system.md", Plans.systemPrompt(turn));
      launch.args("--append-system-prompt").arg(Value.pathOf("system.md"));
    }
    turn.images().forEach(path -> launch.args("@./" + path));
    if (turn.permissions() == Permissions.SAFE) {
      launch.args("--no-approve", "--no-mcp", "--tools", "read,grep,find,ls,bash");
    } else if (turn.permissions() == Permissions.ASK) {
      launch.args("--no-approve", "--tools", "+grep,+find,+ls");
    }
    Plans.checkpoint(launch, "pi", turn, "bash", List.of("read", "grep", "find", "ls"));
    ScriptHooks.install(launch, turn, gateways(turn));
    return launch
        .file("extension.mjs", Script.verbatim(PiLaunch.class, "extension.mjs"))
        .args("--extension")
        .arg(Value.pathOf("extension.mjs"))
        .build();
  }

  private static ObjectNode gateways(TurnPlan turn) {
    ObjectNode settings = Json.object();
    ObjectNode gateways = settings.putObject("gateways");
    for (ModelVendor vendor : ModelVendor.values()) {
      // Its Anthropic client adds the version by itself.
      (vendor == ModelVendor.ANTHROPIC ? vendor.host(turn) : vendor.baseUrl(turn))
          .ifPresent(url -> gateways.put(vendor.id, url));
    }
    return settings;
  }
}
