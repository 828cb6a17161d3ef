package dev.offstage.internal.agent.codex;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.policy.Checkpoint;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import java.util.List;

/** Holds Codex to a turn's permissions and budget. */
final class CodexLeash {
  private static final List<String> READING_TOOLS =
      List.of("view_image", "update_plan", "tool_search", "list_agent_models");

  /**
   * A shell's start-up files may change {@code PATH}, and so hide the guarded git. A top-level bash
   * reads them if its input is a socket, as it is here.
   */
  private static final String RESTRICTED =
      """
      allow_login_shell = false
      features.shell_snapshot = false
      shell_environment_policy.set.SHLVL = "2"
      features.plugins = false
      features.apps = false
      """;

  /** Behind the checkpoint is Codex's own sandbox, where the guarded git must use TMPDIR. */
  private static final String READ_ONLY =
      """
      approval_policy = "never"
      default_permissions = "offstage"
      permissions.offstage.filesystem = { ":root" = "read", ":tmpdir" = "write" }
      shell_environment_policy.set.OFFSTAGE_TURN_DIR = ""
      """;

  private CodexLeash() {}

  /** Adds to the launch, and gives the lines for the profile. */
  static String add(Launch.Builder launch, TurnPlan turn) {
    Plans.refuseBudget("codex", turn, Plans.Limit.USD, "it reports no cost");
    Permissions permissions = turn.permissions();
    StringBuilder settings = new StringBuilder();
    if (permissions == Permissions.SAFE) {
      settings.append(READ_ONLY);
      launch.file("offstage.rules", rulesOutOfTheSandbox(Plans.allowed("codex", turn)));
      Plans.prepare(launch, CodexLeash.class, "sandbox.sh");
    } else {
      // Under ask too, since a call that is approved runs with nothing held back.
      launch.args("--dangerously-bypass-approvals-and-sandbox").file("offstage.rules", "");
    }
    if (permissions != Permissions.ALL) {
      settings.append(RESTRICTED);
      Plans.prepare(launch, CodexLeash.class, "distrust.sh");
    }
    if (permissions == Permissions.ASK) {
      // Newer models call tools from a script, which would hand back to the model after 30 seconds.
      long millis = Checkpoint.HOOK_SECONDS * 1000L;
      settings.append("features.code_mode.default_exec_yield_time_ms = " + millis + "\n");
    }
    if (permissions != Permissions.ALL || turn.budget().toolCalls() != null) {
      // The provider runs a search, so no hook sees it.
      settings.append("web_search = \"disabled\"\n");
    }
    return Plans.needsCheckpoint(turn) ? settings + hooks(launch, turn) : settings.toString();
  }

  private static String hooks(Launch.Builder launch, TurnPlan turn) {
    Plans.checkpoint(launch, "codex", turn, "Bash", READING_TOOLS);
    launch.args("--dangerously-bypass-hook-trust");
    String settings =
        "features.hooks = true\n"
            + hook("PreToolUse", Checkpoint.TOOL_HOOK, ", onFailure = \"block\"");
    if (!turn.budget().isNone()) {
      launch.file("hook.sh", Script.load(CodexLeash.class, "hook.sh").text());
      settings += modelHook("PreModelRequest");
    }
    return turn.budget().tokens() == null ? settings : settings + modelHook("PostModelRequest");
  }

  private static String modelHook(String event) {
    return hook(event, "exec /bin/sh \"$OFFSTAGE_AGENT_DIR/hook.sh\" " + event, "");
  }

  private static String hook(String event, String command, String more) {
    return "hooks.%s = [{ hooks = [{ type = \"command\", command = %s, timeout = %s%s }] }]\n"
        .formatted(event, Toml.string(command), Checkpoint.HOOK_SECONDS, more);
  }

  private static String rulesOutOfTheSandbox(List<String> prefixes) {
    StringBuilder rules = new StringBuilder();
    for (String prefix : prefixes) {
      String words = prefix.replace(" ", "\", \"");
      rules.append("prefix_rule(pattern=[\"" + words + "\"], decision=\"allow\")\n");
    }
    return rules.toString();
  }
}
