package dev.offstage.internal.agent.claude;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.policy.Checkpoint;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Holds Claude Code to a turn's permissions and budget. */
final class ClaudeLeash {
  /** These need a later wake-up or a person, or would move the work out of {@code cwd}. */
  private static final List<String> WITHHELD =
      List.of(
          "ScheduleWakeup",
          "CronCreate",
          "CronDelete",
          "CronList",
          "AskUserQuestion",
          "EnterPlanMode",
          "ExitPlanMode",
          "EnterWorktree",
          "ExitWorktree",
          "Agent(isolation:worktree)",
          "Agent(isolation:remote)");

  private static final List<String> READING_TOOLS = List.of("Read", "Glob", "Grep");

  /** That one only hands in the answer for {@code --json-schema}. */
  private static final String EVERY_REAL_TOOL = "^(?!StructuredOutput$).*";

  private static final Pattern OWN_MODEL =
      Pattern.compile("(?i)claude|sonnet|opus|haiku|fable|^(default|best)$");

  private ClaudeLeash() {}

  static void add(Launch.Builder launch, TurnPlan turn) {
    ObjectNode settings = Json.object();
    WITHHELD.forEach(settings.withArray("/permissions/deny")::add);
    // A sub-agent's own definition can ask for a worktree too. This runs only then.
    hook(settings, "WorktreeCreate", "", "echo 'Work in the current folder.' >&2; exit 2");
    if (turn.permissions() == Permissions.ALL) {
      launch.args("--dangerously-skip-permissions");
      if (turn.isolated()) {
        // Without this it refuses to skip permissions as root.
        launch.defaultEnv("IS_SANDBOX", "1");
      }
    } else {
      restrict(launch, turn, settings);
    }
    if (Plans.needsCheckpoint(turn)) {
      Plans.checkpoint(launch, "claude", turn, "Bash", READING_TOOLS);
      launch.file("hook.sh", Script.load(ClaudeLeash.class, "hook.sh").text());
      settings.put("disableAllHooks", false);
      hook(settings, "PreToolUse", EVERY_REAL_TOOL, ourHook("PreToolUse"))
          .put("onFailure", "block");
      limit(launch, turn, settings);
    }
    launch.file("settings.json", Json.text(settings));
    launch.args("--settings").arg(Value.pathOf("settings.json"));
  }

  /**
   * Claude Code's own rules stay on behind the checkpoint. What either holds back comes to the
   * {@code PermissionRequest} hook, and with no answer from that the call is refused.
   */
  private static void restrict(Launch.Builder launch, TurnPlan turn, ObjectNode settings) {
    ArrayNode rules = settings.withArray("/permissions/allow");
    Plans.allowed("claude", turn).forEach(prefix -> rules.add("Bash(" + prefix + " *)"));
    hook(settings, "PermissionRequest", "", ourHook("PermissionRequest"));
    boolean asks = turn.permissions() == Permissions.ASK;
    launch
        .args("--tools", asks ? "Bash,Read,Glob,Grep,Write,Edit" : "Bash,Read,Glob,Grep")
        .args("--permission-mode", "manual", "--permission-prompts", "none")
        .args("--setting-sources", "user", "--strict-mcp-config");
  }

  private static void limit(Launch.Builder launch, TurnPlan turn, ObjectNode settings) {
    Budget budget = turn.budget();
    if (budget.isNone()) {
      return;
    }
    List<String> limits = new ArrayList<>();
    if (budget.usd() != null) {
      if (turn.model() != null && !OWN_MODEL.matcher(turn.model()).find()) {
        Plans.refuseBudget("claude", turn, Plans.Limit.USD, "it has no price for that model");
      }
      launch.args("--max-budget-usd", Checkpoint.limit(budget.usd()));
      limits.add("usd");
    }
    if (budget.tokens() != null) {
      launch.file("tokens.sh", Script.load(ClaudeLeash.class, "tokens.sh").text());
      limits.add("tokens");
    }
    hook(settings, "PostToolBatch", "", ourHook("PostToolBatch " + String.join(",", limits)));
  }

  private static String ourHook(String arguments) {
    return "exec /bin/sh \"$OFFSTAGE_AGENT_DIR/hook.sh\" " + arguments;
  }

  private static ObjectNode hook(ObjectNode settings, String event, String tools, String command) {
    return settings
        .withArray("/hooks/" + event)
        .addObject()
        .put("matcher", tools)
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", command)
        .put("timeout", Checkpoint.HOOK_SECONDS);
  }
}
