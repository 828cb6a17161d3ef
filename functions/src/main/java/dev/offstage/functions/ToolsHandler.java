package dev.offstage.functions;

import dev.offstage.functions.internal.event.Call;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.tool.Diff;
import java.util.List;

/** Runs a tool in a session's sandbox, answers an approval, or gives the diff. */
public final class ToolsHandler extends Handler {
  private static final List<String> ACTIONS = List.of("read", "grep", "bash", "approve", "diff");

  private final Endpoints endpoints;

  /** For Lambda. */
  public ToolsHandler() {
    this(Handlers.forLambda());
  }

  public ToolsHandler(Deployment deployment) {
    super(LambdaFunction.TOOLS);
    this.endpoints = new Endpoints(deployment);
  }

  @Override
  Reply handle(Call call) {
    String action = call.action(ACTIONS, "");
    if (action.isEmpty()) {
      throw call.fields().missing("action", "Use one of " + String.join(", ", ACTIONS) + ".");
    }
    Route route = Route.ofAction(action);
    Reply reply = endpoints.call(route, call.sizedFields(), call.deadline());
    return route == Route.DIFF ? fitted(reply, call) : reply;
  }

  /** The core measures the patch alone; over HTTP it is escaped once more, inside an envelope. */
  private static Reply fitted(Reply diff, Call call) {
    int maxBytes = call.sizedFields().integer("maxBytes").orElse(Endpoints.MAX_REPLY_BYTES);
    return call.sizeOf(diff) <= maxBytes ? diff : Reply.ok(new Diff("", true).toJson());
  }
}
