package dev.offstage.internal.policy;

import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Shell;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a turn's CLI may do, as the script that its hooks call in the sandbox. For each tool call
 * the script allows, refuses, asks, or finds the budget spent; {@code checkpoint.sh} has its verbs.
 *
 * @param shellTool the CLI's name for the tool whose input is held to {@code commands}
 * @param readingTools the CLI's names for the tools that need no approval
 */
public record Checkpoint(
    Permissions permissions,
    Budget budget,
    String shellTool,
    CommandRule commands,
    List<String> readingTools) {

  /** The script's name in the agent folder. */
  public static final String FILE = "checkpoint.sh";

  /** A command for a hook before a tool. Some CLIs take only exit code 2 for a refusal. */
  public static final String TOOL_HOOK = hook("tool");

  /** A command for a hook before a model request. */
  public static final String MODEL_HOOK = hook("model");

  /** A hook's timeout: longer than any turn, whose own limit is the one that counts. */
  public static final int HOOK_SECONDS = 90_000;

  public String script() {
    return setting("permissions", permissions.wireName())
        + setting("shell_tool", shellTool)
        + setting("reading_tools", String.join(" ", readingTools))
        + setting("allowed_commands", commands.pattern())
        + setting("refusal", commands.refusal())
        + setting("max_calls", limit(budget.toolCalls()))
        + setting("max_tokens", limit(budget.tokens()))
        + setting("max_usd", limit(budget.usd()))
        + Script.load(Checkpoint.class, FILE).text();
  }

  /** A limit in plain digits, or empty if there is none. */
  public static String limit(@Nullable Number value) {
    return value == null
        ? ""
        : new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
  }

  private static String setting(String name, String value) {
    return name + "=" + Shell.quote(value) + "\n";
  }

  private static String hook(String verb) {
    return "/bin/sh \"$OFFSTAGE_AGENT_DIR/%s\" %s || { case $? in 2 | 3) ;; *) echo '%s' >&2 ;; esac; exit 2; }"
        .formatted(FILE, verb, "Blocked: the checkpoint failed.");
  }
}
