package dev.offstage.tool;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.policy.gate.Gate;
import dev.offstage.internal.policy.gate.Verdict;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs shell commands that a policy lets through, with an executor. Immutable.
 *
 * <p>The executor gets one {@link Command} for each call. That command keeps to the limits of time
 * and output by itself, prints output as it comes, and replays its result if it is sent again.
 */
public final class BashTool implements Tool {
  private static final int MAX_COMMAND_BYTES = 100 * 1024;
  private static final String BLOCKED = "Blocked: ";

  private final BashScript script;
  private final Gate gate;
  private final BiFunction<String, Command, ExecResult> executor;
  private final UnaryOperator<String> filter;
  private final @Nullable CommandPolicy policy;

  BashTool(
      BashScript script,
      Gate gate,
      BiFunction<String, Command, ExecResult> executor,
      @Nullable CommandPolicy policy,
      UnaryOperator<String> filter) {
    this.filter = filter;
    this.script = script;
    this.gate = gate;
    this.executor = executor;
    this.policy = policy;
  }

  /** Runs commands with {@code replacement} instead of the sandbox's {@code exec}. */
  public BashTool withExecutor(CommandExecutor replacement) {
    Checks.notNull("replacement", replacement);
    return withExecutor((text, command) -> replacement.exec(command));
  }

  /**
   * Like {@link #withExecutor(CommandExecutor)}, for an executor that also wants the command as the
   * caller wrote it, to log it or to choose where it runs. That text comes first. What it must run
   * is the {@link Command}, which wraps the text in the limits and the gate's checks.
   */
  public BashTool withExecutor(BiFunction<String, Command, ExecResult> replacement) {
    return new BashTool(script, gate, Checks.notNull("replacement", replacement), policy, filter);
  }

  /** Lets {@code replacement} alone decide what runs, whatever the workspace's permissions. */
  public BashTool withPolicy(CommandPolicy replacement) {
    return new BashTool(script, gate, executor, replacement, filter);
  }

  /** This tool's policy, to ask or to build on. It may ask the sandbox where a path leads. */
  public CommandPolicy policy() {
    return command -> whyBlocked(input(command));
  }

  @Override
  public String name() {
    return "bash";
  }

  @Override
  public String description() {
    String text =
        """
        Runs a shell command in the working directory, for at most %s s, and gives its output. \
        Each call has a new shell and no input. The middle of a long output is cut.

        WHEN TO USE: to list folders, find files, use git, build and test.
        WHEN NOT TO USE: to read, search or change a file (use read, grep, write or edit).
        NEVER USE FOR: programs that wait for a person, or getting round a block.
        USAGE: {"command": "git status --short"}."""
            .formatted(script.seconds());
    return isGated() ? text + " " + allowlist() : text;
  }

  @Override
  public ObjectNode inputSchema() {
    return new Schema().required("command", "The shell command to run.").build();
  }

  /**
   * Runs a command. One that fails or is blocked is a result.
   *
   * @throws OffstageException {@code invalid_request} if it is empty, {@code too_large} past 100
   *     KiB
   */
  public ToolResult call(String command) {
    return call(input(command));
  }

  @Override
  public ToolResult call(JsonNode input) {
    return run(commandOf(input)).filtered(filter);
  }

  @Override
  public Optional<String> whyBlocked(JsonNode input) {
    return judge(commandOf(input)).map(filter);
  }

  private ToolResult run(String command) {
    if (isGated()) {
      Verdict verdict = gate.judge(command);
      if (verdict instanceof Verdict.Blocked blocked) {
        return ToolResult.block(message(command, blocked.reason()));
      }
      ExecResult result = executor.apply(command, script.asJudged((Verdict.Allowed) verdict));
      return pathBlock(command, result)
          .map(ToolResult::block)
          .orElseGet(() -> script.result(result));
    }
    return askPolicy(command)
        .map(ToolResult::block)
        .orElseGet(() -> script.result(executor.apply(command, ungated(command))));
  }

  private Optional<String> judge(String command) {
    if (!isGated()) {
      return askPolicy(command);
    }
    Verdict verdict = gate.judge(command);
    if (verdict instanceof Verdict.Blocked blocked) {
      return Optional.of(message(command, blocked.reason()));
    }
    Verdict.Allowed allowed = (Verdict.Allowed) verdict;
    if (allowed.pathChecks().isEmpty()) {
      return Optional.empty();
    }
    // Not through the executor, which may take each command for a call.
    ExecResult result = script.folder().sandbox().exec(script.checking(allowed));
    return result.succeeded()
        ? Optional.empty()
        : pathBlock(command, result)
            .or(() -> Optional.of(message(command, "its paths could not be checked")));
  }

  private boolean isGated() {
    return policy == null && script.folder().guarded();
  }

  private Optional<String> askPolicy(String command) {
    return Optional.ofNullable(policy)
        .flatMap(own -> own.whyBlocked(command))
        .map(why -> why.startsWith(BLOCKED) ? why : BLOCKED + why);
  }

  /** A policy that builds on the gate must not lose the protection from a repository's config. */
  private Command ungated(String command) {
    return script.folder().guarded() && gate.judge(command) instanceof Verdict.Allowed allowed
        ? script.asJudged(new Verdict.Allowed(allowed.script(), ""))
        : script.asWritten(command);
  }

  private Optional<String> pathBlock(String command, ExecResult result) {
    return result.exitCode() == Folder.BLOCKED && result.output().startsWith(BLOCKED)
        ? Optional.of(message(command, result.output().substring(BLOCKED.length()).strip()))
        : Optional.empty();
  }

  private String message(String command, String reason) {
    String shown = Text.cut(command, 1000);
    return "%s`%s` did not run, because %s. %s"
        .formatted(
            BLOCKED,
            shown.equals(command) ? shown : shown + "...",
            Text.cut(reason, 1000),
            allowlist());
  }

  private String allowlist() {
    if (gate.allowlist().isEmpty()) {
      return "No command runs without approval.";
    }
    return "These run without approval, on paths inside the working directory, alone or joined by"
        + " | && || ; and with no redirect to a file: "
        + Text.cut(String.join(", ", gate.allowlist()), 8000)
        + ".";
  }

  private static JsonNode input(String command) {
    return Json.object().put("command", command);
  }

  private static String commandOf(JsonNode input) {
    String command = new Input(input).required("command", MAX_COMMAND_BYTES);
    if (command.isBlank()) {
      throw Input.invalid("command must not be empty.");
    }
    return command;
  }
}
