package dev.offstage.internal.agent.goose;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.policy.Checkpoint;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import java.util.List;

/** Holds Goose to a turn's permissions and budget. */
final class GooseLeash {
  /** Not {@code read_image}, which also fetches URLs. */
  private static final List<String> READING_TOOLS =
      List.of("tree", "analyze", "load_skill", "todo__todo_write");

  private static final String LATE_USAGE = "it tells a reply's usage only after the next has begun";

  private GooseLeash() {}

  static void add(Launch.Builder launch, TurnPlan turn) {
    Plans.refuseBudget("goose", turn, Plans.Limit.TOKENS, LATE_USAGE);
    Plans.refuseBudget("goose", turn, Plans.Limit.USD, LATE_USAGE);
    if (!Plans.needsCheckpoint(turn)) {
      return;
    }
    Plans.checkpoint(launch, "goose", turn, "shell", READING_TOOLS);
    ObjectNode hooks = Json.object();
    hooks
        .withArray("/hooks/PreToolUse")
        .addObject()
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", "exec /bin/sh \"$OFFSTAGE_AGENT_DIR/hook.sh\"")
        .put("timeout", Checkpoint.HOOK_SECONDS)
        .put("on_failure", "block");
    launch
        .file("hooks.json", Json.text(hooks))
        .file("hook.sh", Script.load(GooseLeash.class, "hook.sh").text());
    if (turn.permissions() != Permissions.ALL) {
      Plans.prepare(launch, GooseLeash.class, "no-plugins.sh");
    }
    Plans.prepare(launch, GooseLeash.class, Plans.MIRROR, "own-root.sh");
  }
}
