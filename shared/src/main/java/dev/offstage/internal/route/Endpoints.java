package dev.offstage.internal.route;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.service.Started;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Globs;
import dev.offstage.internal.util.Json;
import dev.offstage.session.Cancellation;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.PushRequest;
import dev.offstage.session.Turn;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every route, from its fields to its reply. Failures are {@link OffstageException}s. */
public final class Endpoints {
  public static final int MAX_REPLY_BYTES = 4 * Checks.MIB;
  public static final int MIN_DIFF_BYTES = 1000;

  private final Deployment deployment;

  public Endpoints(Deployment deployment) {
    this.deployment = deployment;
  }

  /** Takes the path's parameters, the query and the body as one object. */
  public Reply call(Route route, ObjectNode fields, Deadline deadline) {
    return call(route, new RequestFields(fields), deadline);
  }

  public Reply call(Route route, RequestFields fields, Deadline deadline) {
    return switch (route) {
      case CREATE -> start(StartRequest.create(fields), deadline);
      case TURN -> start(StartRequest.followUp(fields), deadline);
      case POLL -> poll(fields, null, deadline);
      case EVENTS -> poll(fields, PollOptions.START, deadline);
      case STATUS -> status(fields, deadline);
      case CANCEL -> cancel(fields, deadline);
      case DELETE -> delete(fields, deadline);
      case READ -> tool("read", List.of("path", "offset", "limit"), fields, deadline);
      case GREP -> tool("grep", List.of("pattern", "path", "glob"), fields, deadline);
      case BASH -> tool("bash", List.of("command"), fields, deadline);
      case APPROVE -> approve(fields, deadline);
      case DIFF -> diff(fields, deadline);
      case TURNS -> turns(fields, deadline);
      case LIST -> list(fields, deadline);
      case PUSH -> push(fields, deadline);
    };
  }

  public Reply start(StartRequest request, Deadline deadline) {
    Started started = request.sendTo(deployment, deadline);
    ObjectNode json =
        Json.object().put("sessionId", started.sessionId()).put("sandboxId", started.sandboxId());
    Turn turn = started.turn();
    if (turn != null) {
      json.put("turnId", turn.turnId()).put("pid", turn.pid()).put("outputFile", turn.outputFile());
    }
    json.put("runPhase", started.runPhase().wireName()).put("cursor", started.cursor());
    return new Reply(started.repeat() ? 200 : 201, json);
  }

  private Reply poll(RequestFields fields, @Nullable String defaultCursor, Deadline deadline) {
    String sessionId = fields.sessionId();
    PollOptions.Builder options =
        PollOptions.builder()
            .turnId(fields.id("turnId").orElse(null))
            .cursor(fields.text("cursor").orElse(defaultCursor))
            .waitFor(
                Duration.ofMillis(Math.round(1000 * fields.number("wait", 0, 20).orElse(0.0))));
    fields.integer("maxBytes").ifPresent(options::maxBytes);
    EventPage page = deployment.service().poll(sessionId, options.build(), deadline);

    ObjectNode json = about(sessionId, page.turnId());
    ArrayNode events = json.putArray("events");
    page.events().forEach(event -> events.add(event.toJson()));
    json.put("running", page.running()).put("runPhase", page.runPhase().wireName());
    return Reply.ok(json.put("cursor", page.cursor()));
  }

  private Reply status(RequestFields fields, Deadline deadline) {
    String sessionId = fields.sessionId();
    String turnId = fields.id("turnId").orElse(null);
    return Reply.ok(deployment.service().status(sessionId, turnId, deadline).toJson());
  }

  private Reply list(RequestFields fields, Deadline deadline) {
    int limit = pageSize(fields);
    boolean details = fields.flag("details").orElse(false);
    return Reply.ok(
        deployment.service().list(fields.text("cursor").orElse(null), limit, details, deadline));
  }

  private Reply turns(RequestFields fields, Deadline deadline) {
    String sessionId = fields.sessionId();
    int limit = pageSize(fields);
    return Reply.ok(
        deployment.service().turns(sessionId, fields.text("cursor").orElse(null), limit, deadline));
  }

  private static int pageSize(RequestFields fields) {
    return fields.integer("limit", 1, 200).orElse(50);
  }

  private Reply cancel(RequestFields fields, Deadline deadline) {
    String sessionId = fields.sessionId();
    String turnId = fields.id("turnId").orElse(null);
    Cancellation result = deployment.service().cancel(sessionId, turnId, deadline);
    return Reply.ok(
        about(sessionId, result.turnId()).put("runPhase", result.runPhase().wireName()));
  }

  private Reply delete(RequestFields fields, Deadline deadline) {
    String sessionId = fields.sessionId();
    deployment.service().delete(sessionId, deadline);
    return Reply.noContent();
  }

  private Reply tool(String name, List<String> inputs, RequestFields fields, Deadline deadline) {
    fields.refuseMisspellingsOf(inputs);
    String sessionId = fields.sessionId();
    return Reply.ok(
        deployment.service().callTool(sessionId, name, fields.only(inputs), deadline).toJson());
  }

  private Reply approve(RequestFields fields, Deadline deadline) {
    String sessionId = fields.sessionId();
    String approvalId = fields.requiredText("approvalId");
    boolean allow = fields.flag("allow").orElseThrow(() -> fields.missing("allow"));
    String reason = fields.text("reason").orElse(null);
    deployment.service().approve(sessionId, approvalId, allow, reason, deadline);
    return Reply.ok(about(sessionId, null).put("approvalId", approvalId).put("allow", allow));
  }

  private Reply diff(RequestFields fields, Deadline deadline) {
    fields.refuseMisspellingsOf(List.of("maxBytes", "exclude"));
    String sessionId = fields.sessionId();
    int maxBytes =
        fields.integer("maxBytes", MIN_DIFF_BYTES, MAX_REPLY_BYTES).orElse(MAX_REPLY_BYTES);
    List<String> exclude = Globs.split(fields.text("exclude").orElse(""));
    return Reply.ok(deployment.service().diff(sessionId, exclude, maxBytes, deadline).toJson());
  }

  private Reply push(RequestFields fields, Deadline deadline) {
    String sessionId = fields.sessionId();
    PushRequest request = PushRequest.fromJson(fields.only(fields.names()));
    return Reply.ok(
        deployment.service().push(sessionId, request, deployment.environment(), deadline).toJson());
  }

  private static ObjectNode about(String sessionId, @Nullable String turnId) {
    return Json.putIfPresent(Json.object().put("sessionId", sessionId), "turnId", turnId);
  }
}
