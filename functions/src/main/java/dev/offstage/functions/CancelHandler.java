package dev.offstage.functions;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.Json;
import dev.offstage.session.Cancellation;
import java.util.List;

/** Cancels a turn, deletes a session, or clears up after a state machine's execution. */
public final class CancelHandler extends Handler {
  private static final List<String> FIELDS = List.of("action", "sessionId", "turnId", "keep");

  private final Deployment deployment;

  /** For Lambda. */
  public CancelHandler() {
    this(Deployment.forLambda());
  }

  public CancelHandler(Deployment deployment) {
    super(LambdaFunction.CANCEL);
    this.deployment = deployment;
  }

  @Override
  Reply handle(Call call) {
    Fields fields = call.fields();
    fields.refuseMisspellingsOf(FIELDS);
    String byDefault = Execution.isStatusChange(fields) ? "statusChange" : "cancel";
    return switch (call.action(List.of("cancel", "delete", "abandon"), byDefault)) {
      case "delete" -> delete(call);
      case "abandon" -> clearUp(Execution.abandoned(fields), call);
      case "statusChange" ->
          Execution.endedBadly(fields)
              .map(execution -> clearUp(execution, call))
              .orElseGet(() -> Reply.ok(Json.object()));
      default -> cancel(call);
    };
  }

  private Reply cancel(Call call) {
    String sessionId = call.fields().sessionId();
    String turnId = call.fields().id("turnId").orElse(null);
    Cancellation result = deployment.service().cancel(sessionId, turnId, call.deadline());
    ObjectNode json = Json.object().put("sessionId", sessionId);
    Json.putIfPresent(json, "turnId", result.turnId());
    return Reply.ok(json.put("runPhase", result.runPhase().wireName()));
  }

  private Reply delete(Call call) {
    String sessionId = call.fields().sessionId();
    deployment.service().delete(sessionId, call.deadline());
    return Reply.noContent();
  }

  private Reply clearUp(Execution execution, Call call) {
    boolean deleted = execution.clearUp(deployment.service(), call.deadline());
    return Reply.ok(
        Json.object()
            .put("sessionId", execution.sessionId())
            .put("turnId", execution.turnId())
            .put("deleted", deleted));
  }
}
