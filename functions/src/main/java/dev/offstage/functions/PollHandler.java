package dev.offstage.functions;

import dev.offstage.functions.internal.event.Call;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import java.util.List;

/** Gives a turn's next events or its status, or lists sessions or turns. */
public final class PollHandler extends Handler {
  private static final List<String> FIELDS =
      List.of("action", "sessionId", "turnId", "cursor", "wait", "maxBytes", "limit");

  private final Endpoints endpoints;

  /** For Lambda. */
  public PollHandler() {
    this(Handlers.forLambda());
  }

  public PollHandler(Deployment deployment) {
    super(LambdaFunction.POLL);
    this.endpoints = new Endpoints(deployment);
  }

  @Override
  Reply handle(Call call) {
    call.fields().refuseMisspellingsOf(FIELDS);
    Route route = Route.ofAction(call.action(List.of("poll", "status", "list", "turns"), "poll"));
    return endpoints.call(route, call.sizedFields(), call.deadline());
  }
}
