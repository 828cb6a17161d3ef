package dev.offstage.internal.policy;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.Sandbox;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The approvals of one session. The first answer to each stands. */
public final class Approvals {
  private static final int MAX_REASON_BYTES = 16 * Checks.KIB;
  private static final Duration SCRIPT_LIMIT = Duration.ofSeconds(20);
  private static final Script ANSWER = Script.load(Approvals.class, "answer.sh");
  private static final Pattern REPORT =
      Pattern.compile(
          "(?d)(running|ended) 1 (?<turn>\\S+) (?<waiter>hook|worker) 1 (?<allow>true|false) (?<reason>.+)");

  private final Sandbox sandbox;
  private final String sessionId;
  private final Deadline deadline;

  public Approvals(Sandbox sandbox, String sessionId, Deadline deadline) {
    this.sandbox = sandbox;
    this.sessionId = sessionId;
    this.deadline = deadline;
  }

  /**
   * Answers in one request, which may be repeated.
   *
   * @return the turn whose worker must now be woken, if there is one
   */
  public Optional<String> answer(String approvalId, Decision answer) {
    Matcher report = give(approvalId, answer);
    Decision standing = answerIn(report);
    if (standing.allow() != answer.allow()) {
      throw new OffstageException(
          ErrorCode.CONFLICT,
          "Approval %s was already %s, and an answer cannot be changed.%s"
              .formatted(
                  approvalId,
                  standing.allow() ? "allowed" : "denied",
                  standing.reason() == null ? "" : " Reason: " + Text.quoted(standing.reason())));
    }
    boolean wake = report.group(1).equals("running") && report.group("waiter").equals("worker");
    return wake ? Optional.of(report.group("turn")) : Optional.empty();
  }

  /** The answer that an approval has. If it has none, it is denied. */
  public Decision settle(String approvalId) {
    return answerIn(give(approvalId, new Decision(false, "No answer was found.")));
  }

  private Matcher give(String approvalId, Decision answer) {
    String output =
        sandbox
            .exec(
                Command.of(Script.RUN)
                    .withEnv(ANSWER.variables())
                    .withEnv("IN_SESSION", sessionId)
                    .withEnv("IN_ID", Ids.require("approvalId", approvalId))
                    .withEnv("IN_ALLOW", Boolean.toString(answer.allow()))
                    .withEnv("IN_REASON", reasonAsJson(answer))
                    .withTimeout(deadline.cap(SCRIPT_LIMIT))
                    .asRepeatable())
            .output();
    String line =
        output.lines().filter(l -> l.startsWith("approval ")).findFirst().orElse("approval cut");
    String said = line.substring("approval ".length());
    Matcher report = REPORT.matcher(said);
    if (report.matches() && Ids.isValid(report.group("turn"))) {
      return report;
    }
    throw failure(said, approvalId);
  }

  private OffstageException failure(String said, String approvalId) {
    return switch (said) {
      case "absent" ->
          new OffstageException(
              ErrorCode.SESSION_NOT_FOUND, "Session " + sessionId + " is not in its sandbox.");
      case "unknown" ->
          new OffstageException(
              ErrorCode.NOT_FOUND,
              "The session has no approval " + approvalId + ". Give an approval_request's id.");
      case "unwritable" ->
          new OffstageException(
              ErrorCode.UPSTREAM_REJECTED,
              "Could not save the answer: the sandbox's disk is full or cannot be written.");
      case "cut" ->
          new OffstageException(
              ErrorCode.UPSTREAM_UNAVAILABLE,
              "A command in the sandbox was cut short. Repeat the request.");
      default -> Corruption.in("approval record");
    };
  }

  private static String reasonAsJson(Decision answer) {
    String reason = answer.reason();
    if (reason == null || reason.isBlank()) {
      return "null";
    }
    Checks.text("reason", reason, MAX_REASON_BYTES);
    Checks.size("reason", Text.jsonLength(reason), MAX_REASON_BYTES);
    return Json.text(Json.object().textNode(reason));
  }

  private static Decision answerIn(Matcher report) {
    try {
      return new Decision(
          report.group("allow").equals("true"), Json.parse(report.group("reason")).textValue());
    } catch (IOException e) {
      throw Corruption.in("approval record");
    }
  }
}
