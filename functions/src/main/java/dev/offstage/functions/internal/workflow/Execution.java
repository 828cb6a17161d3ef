package dev.offstage.functions.internal.workflow;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.functions.internal.event.RequestReader;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * One run of the state machine. Its ids are hashed from its ARN unless its request has its own, so
 * a retried start and a later clean-up find the same turn with nothing stored.
 *
 * @param ownId the hash, which nobody else would name a session or a turn
 * @param started whether its start is known not to have been refused
 */
public record Execution(
    String ownId, String sessionId, String turnId, boolean keep, boolean started) {

  private static final String STATUS_CHANGE = "Step Functions Execution Status Change";
  private static final Set<String> BAD_ENDS = Set.of("aborted", "timed_out", "failed");
  private static final List<String> STATUSES =
      List.of("running", "pending_redrive", "succeeded", "aborted", "timed_out", "failed");
  private static final Set<ErrorCode> NOTHING_TO_CANCEL =
      Set.of(ErrorCode.SESSION_NOT_FOUND, ErrorCode.TURN_NOT_FOUND, ErrorCode.SANDBOX_GONE);

  /** Reads {@code {action: "abandon", executionArn, request, keep, started}}. */
  public static Execution abandoned(RequestFields payload) {
    return of(idOf(payload), () -> payload, payload.flag("started").orElse(false), false);
  }

  public static boolean isStatusChange(RequestFields event) {
    return event.text("detail-type").equals(Optional.of(STATUS_CHANGE));
  }

  /** The execution in an EventBridge event, unless it is running or has succeeded. */
  public static Optional<Execution> endedBadly(RequestFields event) {
    RequestFields detail = event.object("detail").orElseThrow(() -> event.missing("detail"));
    String status = detail.choice("status", STATUSES).orElseThrow(() -> detail.missing("status"));
    if (!BAD_ENDS.contains(status)) {
      return Optional.empty();
    }
    Supplier<RequestFields> input =
        () -> new RequestFields(RequestReader.read(detail.requiredText("input").getBytes(UTF_8)));
    // A refused start fails an execution at once, so one that had to be stopped had got past it.
    return Optional.of(
        of(idOf(detail), input, !status.equals("failed"), !status.equals("aborted")));
  }

  /**
   * Cancels this execution's turn and, unless it is to be kept, deletes its session. A request may
   * have been refused for naming someone else's session or turn, and those are left alone.
   *
   * @return whether the session was deleted
   */
  public boolean clearUp(Endpoints endpoints, Deadline deadline) {
    boolean ownsSession = sessionId.equals(ownId);
    boolean ownsTurn = ownsSession || turnId.equals(ownId) || started;
    // Deleting ends the turn too, and works on a sandbox that never came up.
    boolean delete = ownsSession && !keep;
    if (!delete && ownsTurn) {
      delete = cancelTurns(endpoints, deadline) && !keep && started;
    }
    if (delete) {
      endpoints.call(Route.DELETE, session(), deadline);
    }
    return delete;
  }

  /** Ends the first turn, or the check or attempt that followed it. False if there was none. */
  private boolean cancelTurns(Endpoints endpoints, Deadline deadline) {
    try {
      JsonNode first =
          endpoints.call(Route.CANCEL, session().put("turnId", turnId), deadline).body();
      if (!turnId.equals(first.path("turnId").asText())) {
        return false;
      }

      String latest =
          endpoints.call(Route.STATUS, session(), deadline).body().path("turnId").asText();
      if (latest.startsWith(ownId + "-")) {
        endpoints.call(Route.CANCEL, session().put("turnId", latest), deadline);
      }
      return true;
    } catch (OffstageException e) {
      if (NOTHING_TO_CANCEL.contains(e.code())) {
        return false;
      }
      throw e;
    }
  }

  /** {@code spareWork} keeps a session that may hold work which failed its check, or its push. */
  private static Execution of(
      String id, Supplier<RequestFields> reader, boolean started, boolean spareWork) {
    try {
      RequestFields input = reader.get();
      RequestFields request = requestIn(input);
      return new Execution(
          id,
          request.id("sessionId").orElse(id),
          request.id("turnId").orElse(id),
          input.flag("keep").orElse(false) || (spareWork && WorkflowInput.judgesWork(input)),
          started);
    } catch (OffstageException unreadable) {
      // EventBridge leaves out a large input. Not knowing whether to keep the session, keep it.
      return new Execution(id, id, id, true, started);
    }
  }

  private ObjectNode session() {
    return Json.object().put("sessionId", sessionId);
  }

  private static RequestFields requestIn(RequestFields input) {
    return input.object("request").orElseThrow(() -> input.missing("request"));
  }

  static String idOf(RequestFields fields) {
    return "wf-" + Text.fingerprint(fields.requiredText("executionArn"));
  }
}
