package dev.offstage.functions;

import dev.offstage.functions.internal.event.Call;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.tool.Diff;
import java.util.List;

/** Runs a tool in a session's sandbox, answers an approval, gives the diff, or pushes. */
public final class ToolsHandler extends Handler {
  private static final List<String> ACTIONS =
      List.of("read", "grep", "bash", "approve", "diff", "push");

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
    return route == Route.DIFF
        ? fitted(endpoints.call(route, call.sizedFields(), call.deadline()), call)
        : endpoints.call(route, call.fields(), call.deadline());
  }

  /** The core measures the patch alone; over HTTP it is escaped once more, inside an envelope. */
  private Reply fitted(Reply diff, Call call) {
    int maxBytes = call.sizedFields().integer("maxBytes").orElse(Endpoints.MAX_REPLY_BYTES);
    if (call.sizeOf(diff) <= maxBytes) {
      return diff;
    }
    // Asked for with the least room, the reply names what is largest.
    Reply cut =
        endpoints.call(
            Route.DIFF, call.fields().with("maxBytes", Endpoints.MIN_DIFF_BYTES), call.deadline());
    return call.sizeOf(cut) <= maxBytes ? cut : Reply.ok(new Diff("", true).toJson());
  }
}
