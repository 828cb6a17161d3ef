package dev.offstage.functions;

import static dev.offstage.internal.Json.putIfPresent;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.Json;
import dev.offstage.service.SessionStatus;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.TurnStatus;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a turn's next events, or its status. */
public final class PollHandler extends Handler {
  private static final List<String> FIELDS =
      List.of("action", "sessionId", "turnId", "cursor", "wait", "maxBytes");

  private final Deployment deployment;

  /** For Lambda. */
  public PollHandler() {
    this(Deployment.forLambda());
  }

  public PollHandler(Deployment deployment) {
    super(LambdaFunction.POLL);
    this.deployment = deployment;
  }

  @Override
  Reply handle(Call call) {
    call.fields().refuseMisspellingsOf(FIELDS);
    return Reply.ok(
        switch (call.action(List.of("poll", "status"), "poll")) {
          case "status" -> status(call);
          case "events" -> poll(call, PollOptions.START);
          default -> poll(call, null);
        });
  }

  private ObjectNode poll(Call call, @Nullable String defaultCursor) {
    Fields fields = call.fields();
    String sessionId = fields.sessionId();
    PollOptions.Builder options =
        PollOptions.builder()
            .turnId(fields.id("turnId").orElse(null))
            .cursor(fields.text("cursor").orElse(defaultCursor))
            .waitFor(
                Duration.ofMillis(Math.round(1000 * fields.number("wait", 0, 20).orElse(0.0))));
    if (call.isDirect()) {
      options.maxBytes(Call.DIRECT_REPLY_BYTES);
    }
    fields.integer("maxBytes").ifPresent(options::maxBytes);
    EventPage page = deployment.service().poll(sessionId, options.build(), call.deadline());

    ObjectNode json =
        putIfPresent(Json.object().put("sessionId", sessionId), "turnId", page.turnId());
    ArrayNode events = json.putArray(RequestReader.EVENTS);
    page.events().forEach(event -> events.add(event.toJson()));
    return json.put("running", page.running())
        .put("runPhase", page.runPhase().wireName())
        .put("cursor", page.cursor());
  }

  private ObjectNode status(Call call) {
    String sessionId = call.fields().sessionId();
    String turnId = call.fields().id("turnId").orElse(null);
    SessionStatus status = deployment.service().status(sessionId, turnId, call.deadline());

    TurnStatus turn = status.turn();
    ObjectNode json =
        Json.object().put("sessionId", sessionId).put("sandboxId", status.sandboxId());
    putIfPresent(json.put("provider", turn.provider()), "turnId", turn.turnId());
    json.put("runPhase", turn.runPhase().wireName());
    if (turn.exitCode() != null) {
      json.put("exitCode", turn.exitCode());
    }
    putIfPresent(json, "error", turn.error());
    putIfPresent(json, "text", turn.text());
    return turn.usage() == null ? json : json.set("usage", turn.usage().toJson().without("type"));
  }
}
