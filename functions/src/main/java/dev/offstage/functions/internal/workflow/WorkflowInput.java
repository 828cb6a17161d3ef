package dev.offstage.functions.internal.workflow;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.StartRequest;
import dev.offstage.internal.util.Checks;
import dev.offstage.session.PushRequest;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an execution was asked to do, and the turns that this takes. Every turn's id comes from the
 * execution's and the attempt's number, so a turn's id is all that the state machine need remember.
 */
final class WorkflowInput {
  private static final int MAX_ATTEMPTS = 5;
  private static final int MAX_CHECK_BYTES = 16 * 1024;

  /** What a check shares with the agent's turns. */
  private static final List<String> CHECK_FIELDS = List.of("runEnv", "secrets", "timeoutSeconds");

  /** What a later attempt shares with the first. Its conversation and its files are in place. */
  private static final List<String> ATTEMPT_FIELDS =
      List.of(
          "runEnv",
          "secrets",
          "timeoutSeconds",
          "permissions",
          "budget",
          "idleSeconds",
          "outputSchema",
          "effort");

  private final String ownId;
  private final RequestFields input;
  private final RequestFields request;
  private final int attempts;
  private final @Nullable String check;

  /** Reads {@code {executionArn, input}}, or the input's own fields in place of {@code input}. */
  WorkflowInput(RequestFields payload) {
    ownId = Execution.idOf(payload);
    input = payload.has("input") ? new RequestFields(copyOf(payload, "input")) : payload;
    input.refuseMisspellingsOf(List.of("check", "attempts", "push"));
    request = input.object("request").orElseThrow(() -> input.missing("request"));
    attempts = input.integer("attempts", 1, MAX_ATTEMPTS).orElse(1);
    check =
        input
            .text("check")
            .map(command -> Checks.text("check", command, MAX_CHECK_BYTES))
            .orElse(null);
  }

  /** Whether an execution with this input can fail with work that is worth keeping. */
  static boolean judgesWork(RequestFields input) {
    return input.has("check")
        || input.has("push")
        || input.object("request").filter(request -> request.has("outputSchema")).isPresent();
  }

  /** Refuses now whatever would otherwise be refused only once the agent has done its work. */
  StartRequest firstAttempt() {
    request.allowOnly(StartRequest.FIELDS);
    if (!request.has("prompt")) {
      throw request.missing("prompt");
    } else if (check != null && Checks.withoutNul("check", check).isBlank()) {
      throw Checks.invalid("check must not be empty. Give a command, such as npm test.");
    } else if (input.has("push") && request.has("provider") && !request.has("repo")) {
      throw request.missing("repo", "Without it there is nowhere to push to.");
    }
    push().ifPresent(PushRequest::fromJson);
    RequestFields first = request.withDefault("turnId", ownId);
    return StartRequest.of(request.has("provider") ? first.withDefault("sessionId", ownId) : first);
  }

  String sessionId() {
    return request.id("sessionId").orElse(ownId);
  }

  int attempts() {
    return attempts;
  }

  @Nullable String check() {
    return check;
  }

  boolean keep() {
    return input.flag("keep").orElse(false);
  }

  String attemptId(int attempt) {
    return attempt == 1 ? request.id("turnId").orElse(ownId) : ownId + "-attempt-" + attempt;
  }

  String checkId(int attempt) {
    return ownId + "-check-" + attempt;
  }

  /** The attempt that a turn is, or checks. */
  int attemptOf(String turnId) {
    return IntStream.rangeClosed(1, attempts)
        .filter(attempt -> turnId.equals(attemptId(attempt)) || turnId.equals(checkId(attempt)))
        .findFirst()
        .orElseThrow(() -> Checks.invalid("Turn " + turnId + " is not one of this execution's."));
  }

  ObjectNode checkTurn(int attempt) {
    return turn(CHECK_FIELDS, checkId(attempt)).put("command", check);
  }

  ObjectNode attemptTurn(int attempt, String prompt) {
    return turn(ATTEMPT_FIELDS, attemptId(attempt)).put("prompt", prompt);
  }

  /** The direct call that pushes. Unless it has a token of its own, it uses the clone's. */
  Optional<ObjectNode> push() {
    if (!input.has("push")) {
      return Optional.empty();
    }
    ObjectNode push = copyOf(input, "push");
    if (!push.hasNonNull("secrets") && !push.hasNonNull("runEnv")) {
      push.setAll(request.only(List.of("secrets", "runEnv")));
    }
    return Optional.of(push.put("action", "push").put("sessionId", sessionId()));
  }

  private ObjectNode turn(List<String> shared, String turnId) {
    return request.only(shared).put("sessionId", sessionId()).put("turnId", turnId);
  }

  private static ObjectNode copyOf(RequestFields fields, String name) {
    if (fields.object(name).isEmpty()) {
      throw fields.missing(name);
    }
    return fields.only(List.of(name)).get(name).deepCopy();
  }
}
