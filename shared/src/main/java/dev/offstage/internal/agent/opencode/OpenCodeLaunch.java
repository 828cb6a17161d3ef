package dev.offstage.internal.agent.opencode;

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
import dev.offstage.session.Effort;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How to run OpenCode for one turn. It merges our config with the user's. */
final class OpenCodeLaunch {
  private static final String INLINE_CONFIG = "OPENCODE_CONFIG_CONTENT";
  private static final String CONFIG_FILE = "OPENCODE_CONFIG";

  /** OpenCode fills this in as it reads a config. */
  private static final String AGENT_FOLDER = "{env:OFFSTAGE_AGENT_DIR}";

  /**
   * The platform's own package: the main one needs an install script to put its binary in place.
   */
  private static final Program PROGRAM =
      new Program("opencode", "opencode-ai", "1.19.5", "opencode-{os}-{cpu}/bin/opencode", "");

  private static final List<String> READING_TOOLS = List.of("read", "glob", "grep", "todowrite");

  private OpenCodeLaunch() {}

  static Launch of(TurnPlan turn) {
    Launch.Builder launch =
        Launch.of(PROGRAM)
            // A title saves the model request that would make one up.
            .args("run", "--format", "json", "--thinking", "--title", "Offstage")
            .stdin(turn.promptWithHistory())
            .defaultEnv("OPENCODE_DISABLE_AUTOUPDATE", "1");
    Plans.option(launch, "--model", qualified(turn));
    Plans.option(launch, "--session", turn.conversationId());
    if (turn.variable(INLINE_CONFIG).isEmpty()) {
      ModelVendor.requireLogin(
          launch,
          turn,
          List.of("OPENCODE_API_KEY", "OPENCODE_AUTH_CONTENT", "OPENCODE_CONFIG_DIR", CONFIG_FILE),
          List.of(
              ".local/share/opencode/auth.json",
              ".config/opencode/opencode.json",
              ".config/opencode/opencode.jsonc"));
    }

    ObjectNode config = Json.object().put("share", "disabled");
    ObjectNode providers = config.putObject("provider");
    for (ModelVendor vendor : ModelVendor.values()) {
      vendor
          .baseUrl(turn)
          .ifPresent(
              url -> providers.putObject(vendor.id).putObject("options").put("baseURL", url));
    }
    if (!Plans.systemPrompt(turn).isEmpty()) {
      launch.file("system.md", Plans.systemPrompt(turn));
      config.putArray("instructions").add(AGENT_FOLDER + "/system.md");
    }
    Effort effort = turn.effort();
    if (effort != null) {
      launch.args("--variant", effort.wireName());
    }
    turn.images().forEach(path -> launch.args("--file=./" + path));
    Plans.prepare(launch, OpenCodeLaunch.class, "prepare.sh");
    if (turn.permissions() == Permissions.ALL) {
      Plans.prepare(launch, OpenCodeLaunch.class, "keep-configs.sh");
    } else {
      restrict(launch, config);
    }
    if (turn.permissions() != Permissions.SAFE) {
      launch.args("--auto");
    }
    addPlugin(launch, config, turn);
    hand(launch, Json.text(config), turn);
    return launch.build();
  }

  /** OpenCode takes only {@code provider/model}. With no model it picks one by the keys present. */
  private static @Nullable String qualified(TurnPlan turn) {
    String model = turn.model();
    if (model == null || model.contains("/") || model.startsWith("-")) {
      return model;
    }
    return ModelVendor.ofModel(model)
        .or(() -> ModelVendor.ofKeys(turn))
        .map(vendor -> vendor.id + "/" + model)
        .orElse(model);
  }

  /**
   * An agent of our own, whose rules come after, and so outrank, any in the user's config. Only the
   * plugin opens its other tools: OpenCode's own command rules miss a redirection after a list.
   */
  private static void restrict(Launch.Builder launch, ObjectNode config) {
    ObjectNode agent = config.putObject("agent").putObject("offstage").put("mode", "primary");
    ObjectNode permission = agent.putObject("permission").put("*", "deny");
    READING_TOOLS.forEach(tool -> permission.put(tool, "allow"));
    config.put("lsp", false).put("formatter", false).put("snapshot", false);
    launch.args("--agent", "offstage").env("OPENCODE_DISABLE_PROJECT_CONFIG", "1");
    Plans.prepare(launch, OpenCodeLaunch.class, "no-plugins.sh");
  }

  private static void addPlugin(Launch.Builder launch, ObjectNode config, TurnPlan turn) {
    Plans.checkpoint(launch, "opencode", turn, "bash", READING_TOOLS);
    ScriptHooks.install(launch, turn, Json.object());
    for (String name : List.of("plugin.mjs", "replies.mjs")) {
      launch.file(name, Script.verbatim(OpenCodeLaunch.class, name));
    }
    config.putArray("plugin").add(AGENT_FOLDER + "/plugin.mjs");
    launch.env("OPENCODE_PURE", "0");
    if (!turn.budget().isNone()) {
      // OpenCode carries on without a plugin that fails to load. Ours takes this rule away.
      config.putObject("permission").put("**", "deny");
    }
  }

  /** There are two variables for more config, and the caller may be using one. */
  private static void hand(Launch.Builder launch, String config, TurnPlan turn) {
    if (turn.variable(INLINE_CONFIG).isEmpty()) {
      launch.env(INLINE_CONFIG, config);
    } else if (turn.variable(CONFIG_FILE).isEmpty()) {
      launch.file("opencode.json", config).env(CONFIG_FILE, Value.pathOf("opencode.json"));
    } else {
      throw Plans.unsupported(
          "Offstage needs one of " + CONFIG_FILE + " and " + INLINE_CONFIG + ". Set only one.");
    }
  }
}
