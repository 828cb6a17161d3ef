package dev.offstage.functions;

import dev.offstage.functions.internal.event.Call;
import dev.offstage.functions.internal.workflow.Execution;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Json;
import java.util.List;

/** Cancels a turn, deletes a session, or clears up after a state machine's execution. */
public final class CancelHandler extends Handler {
  private static final List<String> FIELDS = List.of("action", "sessionId", "turnId", "keep");

  private final Endpoints endpoints;

  /** For Lambda. */
  public CancelHandler() {
    this(Handlers.forLambda());
  }

  public CancelHandler(Deployment deployment) {
    super(LambdaFunction.CANCEL);

    this.endpoints = new Endpoints(deployment);
  }

  @Override
  Reply handle(Call call) {
    RequestFields fields = call.fields();
    fields.refuseMisspellingsOf(FIELDS);
    String byDefault = Execution.isStatusChange(fields) ? "statusChange" : "cancel";
    return switch (call.action(List.of("cancel", "delete", "abandon"), byDefault)) {
      case "delete" -> endpoints.call(Route.DELETE, fields, call.deadline());
      case "abandon" -> clearUp(Execution.abandoned(fields), call);
      case "statusChange" ->
          Execution.endedBadly(fields)
              .map(execution -> clearUp(execution, call))
              .orElseGet(() -> Reply.ok(Json.object()));
      default -> endpoints.call(Route.CANCEL, fields, call.deadline());
    };
  }

  private Reply clearUp(Execution execution, Call call) {
    boolean deleted = execution.clearUp(endpoints, call.deadline());
    return Reply.ok(
        Json.object()
            .put("sessionId", execution.sessionId())
            .put("turnId", execution.turnId())
            .put("deleted", deleted));
  }
}
