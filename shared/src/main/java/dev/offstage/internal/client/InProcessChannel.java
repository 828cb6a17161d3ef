package dev.offstage.internal.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import java.time.Duration;

/** Calls the same endpoints as the Lambda handlers, with no function or gateway between. */
public final class InProcessChannel implements Channel {
  private static final Duration CALL_LIMIT = Duration.ofSeconds(25);

  private final Endpoints endpoints;
  private final AgentKeys keys;

  public InProcessChannel(Environment environment) {
    Deployment deployment = new Deployment(environment);
    this.endpoints = new Endpoints(deployment);
    this.keys = new AgentKeys(deployment, environment);
  }

  @Override
  public Delivery send(Route route, ObjectNode fields) {
    // No gateway waits for this call, so a large repository may take git's own, longer limit.
    Deadline deadline =
        route == Route.DIFF || route == Route.PUSH ? Deadline.none() : Deadline.after(CALL_LIMIT);
    Reply reply = endpoints.call(route, keys.addedTo(route, fields, deadline), deadline);
    return Delivery.of(reply.status(), reply.body());
  }
}
