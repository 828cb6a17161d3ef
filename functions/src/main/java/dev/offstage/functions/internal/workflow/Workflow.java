package dev.offstage.functions.internal.workflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.route.Endpoints;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.route.StartRequest;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.session.TurnReport;
import java.math.BigDecimal;
import java.util.Objects;

/**
 * The state machine's decisions: agent, check, repair, and push once the check has passed. Each is
 * made from the input and from what the session holds, so it comes out the same when it is retried.
 */
public final class Workflow {
  /** What the structured answer and the patch may take together. */
  public static final int ROOM_FOR_WORK = 128 * 1024;

  private static final int OUTPUT_IN_A_PROMPT = 16_000;

  /** Step Functions cuts a cause at 32,768 characters, and JSON may spend six on one. */
  private static final int OUTPUT_IN_A_CAUSE = 3_000;

  private final Endpoints endpoints;
  private final WorkflowInput input;
  private final Deadline deadline;

  private Workflow(Endpoints endpoints, RequestFields payload, Deadline deadline) {
    this.endpoints = endpoints;
    this.input = new WorkflowInput(payload);
    this.deadline = deadline;
  }

  /** The first turn of {@code {action: "workflow", executionArn, input}}. */
  public static StartRequest startRequest(RequestFields payload) {
    return new WorkflowInput(payload).firstAttempt();
  }

  /**
   * Answers {@code {action: "advance", executionArn, input, turnId}} with the {@code turnId} to
   * wait for, or a {@code failure}, or the {@code result} and the {@code push} that is still to be
   * made.
   */
  public static Reply advance(Endpoints endpoints, RequestFields payload, Deadline deadline) {
    String turnId = payload.id("turnId").orElseThrow(() -> payload.missing("turnId"));
    return Reply.ok(new Workflow(endpoints, payload, deadline).after(turnId));
  }

  private ObjectNode after(String turnId) {
    int attempt = input.attemptOf(turnId);
    TurnReport turn = status(turnId);
    if (turn.stopReason() == null) {
      return Json.object().put("turnId", turnId);
    }
    return turnId.equals(input.checkId(attempt))
        ? afterCheck(attempt, turn)
        : afterAgent(attempt, turn);
  }

  private ObjectNode afterAgent(int attempt, TurnReport agent) {
    if (agent.runPhase() != RunPhase.COMPLETED) {
      return failure("Offstage.TurnFailed", about(agent), attempt > 1);
    }
    String outputError = agent.outputError();
    if (outputError != null) {
      String prompt =
          "Your final answer does not fit the schema: "
              + outputError
              + "\n\nAnswer again, with a value that fits it.";
      return tryAgain(
          attempt, prompt, about(agent).put("error", Text.cut(outputError, OUTPUT_IN_A_CAUSE)));
    }
    return input.check() == null ? result(attempt, agent) : start(input.checkTurn(attempt));
  }

  private ObjectNode afterCheck(int attempt, TurnReport check) {
    if (check.runPhase() == RunPhase.COMPLETED) {
      return result(attempt, status(input.attemptId(attempt)));
    }
    boolean timedOut = StopReason.TIMEOUT.equals(check.stopReason());
    if (!timedOut && !StopReason.COMMAND_FAILED.equals(check.stopReason())) {
      return failure("Offstage.TurnFailed", about(check), true);
    }
    String verdict = timedOut ? "ran out of time" : "failed with exit code " + check.exitCode();
    String output = Objects.requireNonNullElse(check.text(), "");
    String prompt =
        "The check `%s` %s. Find the cause and fix it, without weakening the check. The end of its output:\n\n%s"
            .formatted(input.check(), verdict, tail(output, OUTPUT_IN_A_PROMPT));
    ObjectNode cause = about(check).put("error", "The check " + verdict + ".");
    return tryAgain(attempt, prompt, cause.put("text", tail(output, OUTPUT_IN_A_CAUSE)));
  }

  private ObjectNode tryAgain(int attempt, String prompt, ObjectNode cause) {
    return attempt < input.attempts()
        ? start(input.attemptTurn(attempt + 1, prompt.replace('\0', ' ')))
        : failure("Offstage.CheckFailed", cause.put("attempts", attempt), true);
  }

  private ObjectNode start(ObjectNode turn) {
    return Json.object()
        .set("turnId", endpoints.call(Route.TURN, turn, deadline).body().get("turnId"));
  }

  private ObjectNode result(int attempts, TurnReport agent) {
    ObjectNode result =
        agent.toJson().retain("sessionId", "turnId", "runPhase", "stopReason", "output");
    result.put("text", Objects.requireNonNullElse(agent.text(), "")).put("attempts", attempts);
    ObjectNode usage = result.putObject("usage");
    for (int attempt = 1; attempt <= attempts; attempt++) {
      add(
          usage,
          (attempt == attempts ? agent : status(input.attemptId(attempt))).toJson().path("usage"));
    }
    int room = ROOM_FOR_WORK - (result.has("output") ? Json.bytes(result.get("output")).length : 0);
    ObjectNode step = Json.object().put("diffBytes", Math.max(Endpoints.MIN_DIFF_BYTES, room));
    input.push().ifPresent(push -> step.set("push", push));
    return step.set("result", result);
  }

  private ObjectNode failure(String name, ObjectNode cause, boolean hasWork) {
    if (hasWork) {
      cause.put(
          "advice",
          "The session is kept. Fetch GET /sessions/%1$s/diff, or give it another turn; then DELETE /sessions/%1$s."
              .formatted(input.sessionId()));
    }
    ObjectNode step = Json.object().put("keep", hasWork || input.keep());
    step.putObject("failure").put("Error", name).put("Cause", Json.text(cause));
    return step;
  }

  private TurnReport status(String turnId) {
    ObjectNode fields = Json.object().put("sessionId", input.sessionId()).put("turnId", turnId);
    return TurnReport.fromJson(endpoints.call(Route.STATUS, fields, deadline).body());
  }

  private static ObjectNode about(TurnReport turn) {
    String error = Objects.requireNonNullElse(turn.error(), "The agent gave no reason.");
    return turn.toJson()
        .retain("sessionId", "turnId", "runPhase", "stopReason", "exitCode")
        .put("error", Text.cut(error, OUTPUT_IN_A_PROMPT));
  }

  /** In decimal, so that 0.1 and 0.2 dollars make 0.3. */
  private static void add(ObjectNode total, JsonNode usage) {
    usage.forEachEntry(
        (name, value) -> {
          BigDecimal sum = total.path(name).decimalValue().add(value.decimalValue());
          if (value.isIntegralNumber()) {
            total.put(name, sum.longValue());
          } else if (value.isNumber()) {
            total.put(name, sum.doubleValue());
          }
        });
  }

  private static String tail(String text, int chars) {
    int from = Math.max(0, text.length() - chars);
    return text.substring(
        from > 0 && Character.isLowSurrogate(text.charAt(from)) ? from + 1 : from);
  }
}
