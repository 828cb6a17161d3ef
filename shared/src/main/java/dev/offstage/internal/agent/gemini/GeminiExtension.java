package dev.offstage.internal.agent.gemini;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.policy.Checkpoint;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import java.util.List;

/** Our extension. Its hooks, unlike those in settings, also run in a folder that is not trusted. */
final class GeminiExtension {
  private static final String FOLDER = "gemini/.gemini/extensions/offstage/";

  /** With the reading tools are those that only take notes, or end a sub-agent's work. */
  private static final List<String> HARMLESS_TOOLS =
      List.of(
          "read_file",
          "read_many_files",
          "list_directory",
          "glob",
          "grep_search",
          "write_todos",
          "update_topic",
          "complete_task");

  private GeminiExtension() {}

  static void install(Launch.Builder launch, ObjectNode settings, TurnPlan turn) {
    ObjectNode file = Json.object();
    ObjectNode hooks = file.putObject("hooks");
    hook(hooks, "AfterTool", "node \"$OFFSTAGE_AGENT_DIR/report-exit.cjs\"")
        .put("matcher", "run_shell_command");
    String count = turn.budget().tokens() == null ? "" : " count";
    hook(hooks, "AfterModel", "exec /bin/sh \"$OFFSTAGE_AGENT_DIR/after-model.sh\"" + count);
    if (Plans.needsCheckpoint(turn)) {
      hook(hooks, "BeforeTool", Checkpoint.TOOL_HOOK);
      settings.putObject("hooksConfig").put("enabled", true);
      Plans.prepare(launch, GeminiExtension.class, "hooks-on.sh");
    }
    if (!turn.budget().isNone()) {
      hook(hooks, "BeforeModel", Checkpoint.MODEL_HOOK);
    }
    Plans.checkpoint(launch, "gemini", turn, "run_shell_command", HARMLESS_TOOLS);
    launch
        .file("report-exit.cjs", resource("report-exit.cjs"))
        .file("after-model.sh", Script.load(GeminiExtension.class, "after-model.sh").text())
        .file(FOLDER + "gemini-extension.json", "{\"name\":\"offstage\",\"version\":\"1.0.0\"}")
        .file(FOLDER + "policies/withheld.toml", resource("withheld.toml"))
        .file(FOLDER + "hooks/hooks.json", Json.text(file));
  }

  /** A hook that times out lets the call through, so none is given the chance. */
  private static ObjectNode hook(ObjectNode hooks, String event, String command) {
    ObjectNode definition = hooks.putArray(event).addObject();
    definition
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", command)
        .put("timeout", Checkpoint.HOOK_SECONDS * 1000L);
    return definition;
  }

  private static String resource(String name) {
    return Script.verbatim(GeminiExtension.class, name);
  }
}
