package dev.offstage.functions;

import dev.offstage.functions.internal.event.Call;
import dev.offstage.functions.internal.workflow.Workflow;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.StartRequest;
import dev.offstage.internal.service.Deployment;
import java.util.List;

/** Makes a session, starts a turn, or both. It never waits for the agent. */
public final class StartHandler extends Handler {
  private final Endpoints endpoints;

  /** For Lambda. */
  public StartHandler() {
    this(Handlers.forLambda());
  }

  public StartHandler(Deployment deployment) {
    super(LambdaFunction.START);
    this.endpoints = new Endpoints(deployment);
  }

  @Override
  Reply handle(Call call) {
    RequestFields fields = call.fields();
    String action = call.action(List.of("workflow", "advance"), "");
    if (action.equals("advance")) {
      return Workflow.advance(endpoints, fields, call.deadline());
    }
    StartRequest request =
        switch (action) {
          case "create" -> StartRequest.create(fields);
          case "turn" -> StartRequest.followUp(fields);
          case "workflow" -> Workflow.startRequest(fields);
          default -> StartRequest.of(fields);
        };
    return endpoints.start(request, call.deadline());
  }
}
