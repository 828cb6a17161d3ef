package dev.offstage.functions.internal.workflow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.functions.internal.event.RequestReader;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.StartRequest;
import dev.offstage.internal.service.SessionService;
import dev.offstage.internal.util.Deadline;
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

  /** Reads {@code {action: "workflow", executionArn, request}}. */
  public static StartRequest startRequest(RequestFields payload) {
    String id = idOf(payload);
    RequestFields request = requestIn(payload).withDefault("turnId", id);
    request.allowOnly(StartRequest.FIELDS);
    if (!request.has("prompt")) {
      throw request.missing("prompt");
    }
    return StartRequest.of(
        request.has("provider") ? request.withDefault("sessionId", id) : request);
  }

  /** Reads {@code {action: "abandon", executionArn, request, keep, started}}. */
  public static Execution abandoned(RequestFields payload) {
    return of(idOf(payload), () -> payload, payload.flag("started").orElse(false));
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
    return Optional.of(of(idOf(detail), input, !status.equals("failed")));
  }

  /**
   * Cancels this execution's turn and, unless it is to be kept, deletes its session. A request may
   * have been refused for naming someone else's session or turn, and those are left alone.
   *
   * @return whether the session was deleted
   */
  public boolean clearUp(SessionService service, Deadline deadline) {
    boolean ownsSession = sessionId.equals(ownId);
    boolean ownsTurn = ownsSession || turnId.equals(ownId) || started;
    // Deleting ends the turn too, and works on a sandbox that never came up.
    boolean delete = ownsSession && !keep;
    if (!delete && ownsTurn) {
      delete = cancelTurn(service, deadline) && !keep && started;
    }
    if (delete) {
      service.delete(sessionId, deadline);
    }
    return delete;
  }

  /** Whether the turn exists. */
  private boolean cancelTurn(SessionService service, Deadline deadline) {
    try {
      return turnId.equals(service.cancel(sessionId, turnId, deadline).turnId());
    } catch (OffstageException e) {
      if (NOTHING_TO_CANCEL.contains(e.code())) {
        return false;
      }
      throw e;
    }
  }

  private static Execution of(String id, Supplier<RequestFields> reader, boolean started) {
    try {
      RequestFields input = reader.get();
      RequestFields request = requestIn(input);
      return new Execution(
          id,
          request.id("sessionId").orElse(id),
          request.id("turnId").orElse(id),
          input.flag("keep").orElse(false),
          started);
    } catch (OffstageException unreadable) {
      // EventBridge leaves out a large input. Not knowing whether to keep the session, keep it.
      return new Execution(id, id, id, true, started);
    }
  }

  private static RequestFields requestIn(RequestFields input) {
    return input.object("request").orElseThrow(() -> input.missing("request"));
  }

  private static String idOf(RequestFields fields) {
    return "wf-" + Text.fingerprint(fields.requiredText("executionArn"));
  }
}
