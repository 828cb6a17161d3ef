package dev.offstage.tool;

import dev.offstage.internal.policy.gate.Verdict;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The Java half of {@code bash.sh}, which runs a command once, within limits of time and output.
 */
record BashScript(Folder folder, Map<String, String> env, Duration timeout) {
  private static final Script RUN = Script.load(BashScript.class, "bash.sh");
  private static final Script AS_WRITTEN = Script.load(BashScript.class, "as-written.sh");
  private static final Script AS_JUDGED = Script.load(BashScript.class, "as-judged.sh");

  /** Time for the script to kill a command that ran too long, and to say so. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private static final String CUT_MARK = "[Output cut (truncated) here.]";
  private static final Pattern SPLIT_CHARACTER =
      Pattern.compile("\uFFFD{0,3}(\n" + Pattern.quote(CUT_MARK) + "\n)\uFFFD{0,3}");
  private static final int MAX_OUTPUT_BYTES = 60 * 1024;

  Command asWritten(String command) {
    return command(AS_WRITTEN, command);
  }

  Command asJudged(Verdict.Allowed verdict) {
    return command(AS_JUDGED, verdict.script()).withEnv("IN_CHECKS", verdict.pathChecks());
  }

  /** Checks the paths and runs nothing. */
  Command checking(Verdict.Allowed verdict) {
    return asJudged(new Verdict.Allowed("", verdict.pathChecks()));
  }

  private Command command(Script launcher, String command) {
    // Under names of ours, so that a PATH or a HOME among them reaches the command alone.
    Map<String, String> variables = new HashMap<>();
    env.forEach(
        (name, value) -> variables.put("IN_VARIABLE_" + variables.size(), name + "=" + value));
    return folder
        .command(RUN)
        .withEnv(variables)
        .withEnv("IN_VARIABLES", Integer.toString(variables.size()))
        .withEnv("IN_LAUNCHER", launcher.text())
        .withEnv("IN_COMMAND", command)
        .withEnv("IN_CALL", Ids.random())
        .withEnv("IN_SECONDS", seconds())
        .withEnv("IN_CUT_MARK", CUT_MARK)
        .withTimeout(timeout.plus(GRACE));
  }

  ToolResult result(ExecResult result) {
    String output = Text.cut(result.output(), MAX_OUTPUT_BYTES);
    if (output.length() < result.output().length()) {
      output += "\n" + CUT_MARK;
    }
    output = SPLIT_CHARACTER.matcher(output).replaceAll("$1");
    boolean truncated = output.contains(CUT_MARK);
    if (result.timedOut()) {
      output += "\n[The command timed out after " + seconds() + " s.]";
    }
    if (output.isEmpty()) {
      output = "(no output)";
    }
    String status = result.succeeded() ? "" : "Exit " + result.exitCode() + ": ";
    return new ToolResult(status + output, result.exitCode(), false, truncated);
  }

  String seconds() {
    return BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
  }
}
