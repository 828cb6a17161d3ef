package dev.offstage.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.client.Pages;
import dev.offstage.internal.client.RouteCaller;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Globs;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.session.Cancellation;
import dev.offstage.session.Changes;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.PushRequest;
import dev.offstage.session.PushResult;
import dev.offstage.session.TurnReport;
import dev.offstage.session.TurnSummary;
import dev.offstage.tool.ToolResult;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One session, as a {@link Client} reaches it. It holds only the id. Every method but {@link
 * #delete} throws an {@link OffstageException} with {@code session_not_found} if there is no such
 * session.
 */
public final class SessionHandle {
  private static final int SMALLEST_PAGE = 128_000;

  private final RouteCaller caller;
  private final String id;

  SessionHandle(RouteCaller caller, String id) {
    this.caller = caller;
    this.id = Ids.require("sessionId", Checks.notNull("sessionId", id));
  }

  /** The id with which any process can come back to this session. */
  public String id() {
    return id;
  }

  /**
   * Starts the next turn, and returns without waiting for it.
   *
   * @throws OffstageException {@code turn_running} if the last one has not ended
   */
  public TurnHandle start(Task task) {
    return launch(Checks.notNull("task", task).toJson(), task);
  }

  /**
   * Starts the next turn with a prompt and no options.
   *
   * @throws OffstageException {@code turn_running} if the last one has not ended
   */
  public TurnHandle start(String prompt) {
    return start(Task.prompt(prompt));
  }

  TurnHandle launch(ObjectNode fields, Task task) {
    return TurnHandle.started(
        caller, caller.deliver(Route.TURN, fields.put("sessionId", id)), task);
  }

  /** A handle on one of its turns. This makes no request. */
  public TurnHandle turn(String turnId) {
    return new TurnHandle(
        caller, this, Ids.require("turnId", Checks.notNull("turnId", turnId)), null, null);
  }

  /** The turn that was started last, if there has been one. */
  public Optional<TurnHandle> latestTurn() {
    // One small page, where a status would read the whole log.
    PollOptions first =
        PollOptions.builder().cursor(PollOptions.START).maxBytes(SMALLEST_PAGE).build();
    return Optional.ofNullable(poll(first).turnId()).map(this::turn);
  }

  /** Its turns, oldest first, fetched a page at a time as they are read. */
  public Stream<TurnSummary> turns() {
    return Pages.of(caller, Route.TURNS, request().put("limit", Client.PAGE_SIZE), "turns")
        .map(TurnSummary::fromJson);
  }

  /** Where the latest turn stands. */
  public TurnReport status() {
    return TurnReport.fromJson(caller.call(Route.STATUS, request()));
  }

  /** One page of events, for a caller that keeps its own cursor. */
  public EventPage poll(PollOptions options) {
    ObjectNode request = request().put("turnId", Checks.notNull("options", options).turnId());
    request.put("cursor", options.cursor()).put("maxBytes", options.maxBytes());
    request.put("wait", options.waitFor().toMillis() / 1000.0);
    ObjectNode page = caller.call(options.cursor() == null ? Route.POLL : Route.EVENTS, request);
    return new EventPage(
        page.path("turnId").textValue(),
        page.path("events").valueStream().map(Event::fromJson).toList(),
        phaseIn(page),
        page.path("cursor").asText());
  }

  /** Ends the latest turn and all of its processes. A turn that has ended keeps its phase. */
  public Cancellation cancel() {
    ObjectNode request = request();
    try {
      // By its id, so that a repeat of this call cannot end the turn after it.
      latestTurn().ifPresent(turn -> request.put("turnId", turn.id()));
    } catch (OffstageException e) {
      // A turn whose log cannot be read may still have processes to end.
      if (e.code() != ErrorCode.SESSION_CORRUPT) {
        throw e;
      }
    }
    ObjectNode reply = caller.call(Route.CANCEL, request);
    return new Cancellation(reply.path("turnId").textValue(), phaseIn(reply));
  }

  /**
   * Answers an {@link Event.ApprovalRequest}. Giving the same answer again is harmless.
   *
   * @param reason for the model, which is told why a call was denied
   * @throws OffstageException {@code not_found} if no such call waits, or {@code conflict} if it
   *     has had another answer
   */
  public void approve(String approvalId, boolean allow, @Nullable String reason) {
    ObjectNode request = request().put("approvalId", Checks.notNull("approvalId", approvalId));
    caller.call(Route.APPROVE, request.put("allow", allow).put("reason", reason));
  }

  /** Up to 500 lines of a file in the session's folder. */
  public ToolResult read(String path) {
    return tool(Route.READ, request().put("path", Checks.notNull("path", path)));
  }

  /** Up to {@code limit} lines of a file, from the line {@code offset}. */
  public ToolResult read(String path, int offset, int limit) {
    ObjectNode request = request().put("path", Checks.notNull("path", path));
    return tool(Route.READ, request.put("offset", offset).put("limit", limit));
  }

  /** The first 50 matches under {@code path}, in the files that {@code glob} names. */
  public ToolResult grep(String pattern, @Nullable String path, @Nullable String glob) {
    ObjectNode request = request().put("pattern", Checks.notNull("pattern", pattern));
    return tool(Route.GREP, request.put("path", path).put("glob", glob));
  }

  /**
   * Runs a command for up to 20 seconds, under the session's permissions. It is not repeated if its
   * reply is lost; {@link Task#command} is safe to repeat, and may run for hours.
   */
  public ToolResult bash(String command) {
    return tool(Route.BASH, request().put("command", Checks.notNull("command", command)));
  }

  /** All that has changed since the session began, up to 4 MiB. */
  public Changes diff() {
    return diff(List.of());
  }

  /**
   * Like {@link #diff()}, without the paths that these globs match.
   *
   * @throws OffstageException {@code invalid_request} if a glob holds a comma
   */
  public Changes diff(List<String> exclude) {
    String globs = String.join(",", Globs.checked(exclude));
    ObjectNode request = request().put("maxBytes", 4 * Checks.MIB);
    Json.putIfPresent(request, "exclude", globs.isEmpty() ? null : globs);
    return Changes.fromJson(caller.call(Route.DIFF, request));
  }

  /**
   * Makes a branch of the session's repository hold the diff. It never forces.
   *
   * @throws OffstageException {@code conflict} if someone else has moved the branch or the diff
   *     holds a secret, or {@code turn_running} during a turn
   */
  public PushResult push(PushRequest push) {
    return PushResult.fromJson(
        caller.call(Route.PUSH, request().setAll(Checks.notNull("push", push).toJson())));
  }

  /** Ends its processes, and removes it and the sandbox that was made for it. */
  public void delete() {
    caller.call(Route.DELETE, request());
  }

  @Override
  public String toString() {
    return "Session " + id;
  }

  ObjectNode request() {
    return Json.object().put("sessionId", id);
  }

  static RunPhase phaseIn(ObjectNode reply) {
    return RunPhase.valueOf(reply.path("runPhase").asText().toUpperCase(Locale.ROOT));
  }

  private ToolResult tool(Route route, ObjectNode request) {
    ObjectNode reply = caller.call(route, request);
    return new ToolResult(
        reply.path("output").asText(),
        reply.hasNonNull("exitCode") ? reply.get("exitCode").asInt() : null,
        reply.path("blocked").asBoolean(),
        reply.path("truncated").asBoolean());
  }
}
