package dev.offstage.internal.route;

import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.service.NewTurn;
import dev.offstage.internal.service.Started;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Text;
import dev.offstage.session.SessionOptions;
import java.util.List;
import java.util.stream.Stream;

/** A request for a new session or a next turn. */
public final class StartRequest {
  private static final List<String> SESSION_FIELDS =
      List.of(
          "provider",
          "model",
          "systemPrompt",
          "cwd",
          "agentVersion",
          "maxSteps",
          "env",
          "allow",
          "sandboxId",
          "repo",
          "setup",
          "mcpServers");
  public static final List<String> TURN_FIELDS =
      List.of(
          "prompt",
          "command",
          "turnId",
          "runEnv",
          "secrets",
          "history",
          "timeoutSeconds",
          "idleSeconds",
          "fresh",
          "permissions",
          "budget",
          "outputSchema",
          "files",
          "effort");
  public static final List<String> FIELDS =
      Stream.of(List.of("sessionId"), SESSION_FIELDS, TURN_FIELDS).flatMap(List::stream).toList();

  private final RequestFields fields;
  private final boolean isFollowUp;

  private StartRequest(RequestFields fields, boolean isFollowUp) {
    fields.allowOnly(FIELDS);
    this.fields = fields;
    this.isFollowUp = isFollowUp;
  }

  /** Without a route to say which it is, a request that names a session and no agent follows up. */
  public static StartRequest of(RequestFields fields) {
    return new StartRequest(fields, fields.has("sessionId") && !fields.has("provider"));
  }

  public static StartRequest create(RequestFields fields) {
    return new StartRequest(fields, false);
  }

  public static StartRequest followUp(RequestFields fields) {
    return new StartRequest(fields, true);
  }

  Started sendTo(Deployment deployment, Deadline deadline) {
    return isFollowUp ? startTurn(deployment, deadline) : createSession(deployment, deadline);
  }

  private Started createSession(Deployment deployment, Deadline deadline) {
    String agentName =
        fields
            .text("provider")
            .orElseThrow(
                () -> fields.missing("provider", "Name the agent, such as claude or mock."));
    boolean hasTurn = fields.has("prompt") || fields.has("command");
    for (String name : TURN_FIELDS) {
      if (!hasTurn && fields.hasContent(name) && !name.equals("permissions")) {
        throw Checks.invalid(name + " belongs to a turn, but there is no prompt to start one.");
      }
    }
    SessionOptions options = StartOptions.ofSession(fields);
    String sandboxId = fields.text("sandboxId").orElse(null);
    NewTurn turn = hasTurn ? StartOptions.ofTurn(fields, false, deployment.environment()) : null;
    return deployment.service().create(agentName, options, sandboxId, turn, deadline);
  }

  private Started startTurn(Deployment deployment, Deadline deadline) {
    for (String name : SESSION_FIELDS) {
      if (fields.has(name)) {
        throw Checks.invalid(
            "The field "
                + Text.quoted(name)
                + " belongs to the session, and cannot be given with"
                + " a follow-up turn. Leave it out, or make a new session, which takes a provider.");
      }
    }
    String sessionId = fields.sessionId();
    NewTurn turn = StartOptions.ofTurn(fields, true, deployment.environment());
    return deployment.service().startTurn(sessionId, turn, deadline);
  }
}
