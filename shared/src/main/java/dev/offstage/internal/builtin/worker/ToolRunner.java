package dev.offstage.internal.builtin.worker;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.policy.Approvals;
import dev.offstage.internal.policy.Decision;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.tool.Tool;
import dev.offstage.tool.ToolResult;
import dev.offstage.tool.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Runs the model's calls under the turn's permissions. */
final class ToolRunner {
  /** These change nothing, so they need not be kept from running twice. */
  private static final Set<String> READING = Set.of("read", "grep");

  private final OpenTurn turn;
  private final Sandbox sandbox;
  private final Approvals approvals;
  private final Settings settings;
  private final Permissions permissions;
  private final String cwd;
  private final String home;

  ToolRunner(
      OpenTurn turn, Sandbox sandbox, Approvals approvals, Settings settings, Journal.Saved saved) {
    this.turn = turn;
    this.sandbox = sandbox;
    this.approvals = approvals;
    this.settings = settings;
    this.permissions =
        Objects.requireNonNullElse(turn.state().brief().permissions(), settings.permissions());
    this.cwd = saved.cwd();
    this.home = saved.home();
  }

  List<Tool> tools() {
    return workspace(sandbox, permissions).tools();
  }

  /** The beginning of the system prompt. */
  String introduction() {
    String leash =
        switch (permissions) {
          case ALL -> "";
          case SAFE ->
              " Only reading is allowed. If a call is blocked, do not look for a way round: say"
                  + " what you could not do.";
          case ASK ->
              " Any call that is not on the allowlist waits for the user's approval, so make it if"
                  + " the task needs it. If it is denied, do not look for a way round.";
        };
    return "You are a coding agent in a %s sandbox. The working directory is %s."
            .formatted(sandbox.type(), cwd)
        + " Look with the tools before you answer or change anything, check your changes, and end"
        + " with a short account of what you found or did."
        + leash;
  }

  /** A call that cannot run is a result too, which tells the model why. */
  ModelMessage.Result run(ToolCall call) {
    Tool tool = workspace(sandbox, permissions).tool(call.name()).orElse(null);
    if (tool == null) {
      List<String> names = tools().stream().map(Tool::name).toList();
      return error(call, "There is no tool " + Text.quoted(call.name()) + ". Use " + names + ".");
    }
    if (!call.input().isObject()) {
      return error(call, "The input is not a whole JSON object. If it was long, send less.");
    }
    try {
      if (!needsApproval(tool, call)) {
        return run(call, permissions);
      }
      Decision answer = answerTo(call);
      return answer.allow() ? run(call, Permissions.ALL) : error(call, answer.denial());
    } catch (OffstageException e) {
      if (e.code() != ErrorCode.INVALID_REQUEST && e.code() != ErrorCode.TOO_LARGE) {
        throw e;
      }
      return error(call, e.detail());
    }
  }

  private ModelMessage.Result run(ToolCall call, Permissions granted) {
    Sandbox where = READING.contains(call.name()) ? sandbox : new RunOnce(sandbox, turn, call);
    ToolResult result =
        workspace(where, granted).tool(call.name()).orElseThrow().call(call.input());
    return new ModelMessage.Result(call, result.output(), result.isError());
  }

  private boolean needsApproval(Tool tool, ToolCall call) {
    return permissions == Permissions.ASK
        && (turn.state().asked || tool.whyBlocked(call.input()).isPresent());
  }

  /** Asking ends this worker. No other can take the journal until there is an answer. */
  private Decision answerTo(ToolCall call) {
    if (!turn.state().asked) {
      turn.record(LogLines.approvalRequest(call));
      turn.journal().ask(call.id());
      throw new Stop(Stop.Why.WAITING);
    }
    Decision answer = turn.state().answer;
    if (answer == null) {
      answer = approvals.settle(call.id());
      turn.record(LogLines.approvalResult(call, answer));
      turn.journal().save();
    }
    return answer;
  }

  /** Commands inherit the turn's variables, but the tools' own scripts need the sandbox's HOME. */
  private Workspace workspace(Sandbox where, Permissions granted) {
    return Workspace.of(where)
        .withCwd(cwd)
        .withEnv(Map.of("HOME", home))
        .withAllow(settings.options().allow())
        .withPermissions(granted);
  }

  private static ModelMessage.Result error(ToolCall call, String text) {
    return new ModelMessage.Result(call, text, true);
  }
}
