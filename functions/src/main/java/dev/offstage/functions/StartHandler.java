package dev.offstage.functions;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.Json;
import dev.offstage.service.Started;
import dev.offstage.session.Turn;
import java.util.List;

/** Makes a session, starts a turn, or both. It never waits for the agent. */
public final class StartHandler extends Handler {
  private final Deployment deployment;

  /** For Lambda. */
  public StartHandler() {
    this(Deployment.forLambda());
  }

  public StartHandler(Deployment deployment) {
    super(LambdaFunction.START);
    this.deployment = deployment;
  }

  @Override
  Reply handle(Call call) {
    Fields fields = call.fields();
    StartRequest request =
        switch (call.action(List.of("workflow"), "")) {
          case "create" -> StartRequest.create(fields);
          case "turn" -> StartRequest.followUp(fields);
          case "workflow" -> Execution.startRequest(fields);
          default -> StartRequest.of(fields);
        };
    Started started = request.sendTo(deployment.service(), call.deadline());
    return new Reply(started.repeat() ? 200 : 201, toJson(started));
  }

  private static ObjectNode toJson(Started started) {
    ObjectNode json =
        Json.object().put("sessionId", started.sessionId()).put("sandboxId", started.sandboxId());
    Turn turn = started.turn();
    if (turn != null) {
      json.put("turnId", turn.turnId()).put("pid", turn.pid()).put("outputFile", turn.outputFile());
    }
    return json.put("runPhase", started.runPhase().wireName()).put("cursor", started.cursor());
  }
}
