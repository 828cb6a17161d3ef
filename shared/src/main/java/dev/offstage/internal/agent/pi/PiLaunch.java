package dev.offstage.internal.agent.pi;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.policy.CommandRule;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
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
    aimAtGateways(launch, turn);
    if (Plans.isSafe("pi", turn)) {
      launch
          .args("--no-approve", "--no-mcp", "--tools", "read,grep,find,ls,bash")
          .file("rule.mjs", CommandRule.allowing(Plans.allowed("pi", turn)).asModule());
      extend(launch, "gate.mjs", Script.verbatim(PiLaunch.class, "gate.mjs"));
    }
    return launch.build();
  }

  /** Pi reads no base URL from the environment, but an extension can redirect a provider. */
  private static void aimAtGateways(Launch.Builder launch, TurnPlan turn) {
    StringBuilder calls = new StringBuilder();
    for (ModelVendor vendor : ModelVendor.values()) {
      // Its Anthropic client adds the version by itself.
      (vendor == ModelVendor.ANTHROPIC ? vendor.host(turn) : vendor.baseUrl(turn))
          .map(url -> Json.text(Json.object().put("baseUrl", url)))
          .ifPresent(
              json -> calls.append("pi.registerProvider(\"" + vendor.id + "\", " + json + ");\n"));
    }
    if (!calls.isEmpty()) {
      extend(launch, "gateways.mjs", "export default function (pi) {\n" + calls + "}\n");
    }
  }

  private static void extend(Launch.Builder launch, String name, String source) {
    launch.file(name, source).args("--extension").arg(Value.pathOf(name));
  }
}
