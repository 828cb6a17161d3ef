package dev.offstage.internal.builtin;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import java.util.List;

/**
 * Our own tool loop. Its process in the sandbox only keeps the log and runs commands: a worker
 * outside talks to the model, and writes the lines that are read here.
 */
public final class BuiltinAgent implements Agent {
  /** The log is not trusted, and must not make an error out to be {@code finished}. */
  private static final List<StopReason> FAILURES =
      List.of(
          StopReason.BUDGET,
          StopReason.STEP_LIMIT,
          StopReason.OUTPUT_LIMIT,
          StopReason.CONTEXT_FULL,
          StopReason.REFUSED,
          StopReason.RATE_LIMITED,
          StopReason.UNAUTHORIZED);

  @Override
  public String name() {
    return "builtin";
  }

  /** None, since these would be sent into the sandbox. */
  @Override
  public List<String> keyVariables() {
    return List.of();
  }

  @Override
  public Launch launch(TurnPlan turn) {
    refuseWhatItCannotDo(turn);
    return Launch.of(Script.load(BuiltinAgent.class, "runner.sh"))
        .args(conversationOf(turn))
        .args(turn.images().toArray(String[]::new))
        // The worker reads it from the turn's folder.
        .stdin(Json.text(Brief.of(turn).toJson()) + "\n")
        .build();
  }

  private static void refuseWhatItCannotDo(TurnPlan turn) {
    if (turn.budget().usd() != null) {
      throw Plans.unsupported(
          "builtin cannot keep to budget.usd, since the model APIs report no cost. Use budget.tokens.");
    }
    if (!turn.mcpServers().isEmpty()) {
      throw Plans.unsupported("builtin takes no mcpServers. Use one of the agent CLIs.");
    }
    ModelName model = ModelName.of(turn.model());
    if (turn.effort() != null && !model.takesEffort()) {
      throw Plans.unsupported(
          "The model " + Text.quoted(model.name()) + " has no effort setting. Leave effort out.");
    }
  }

  /** Only a label: the conversation itself is the turns back to the last that was fresh. */
  private static String conversationOf(TurnPlan turn) {
    if (turn.conversationId() != null) {
      return turn.conversationId();
    }
    return turn.turnId().equals("first")
        ? turn.sessionId()
        : Text.fingerprint(turn.sessionId() + "/" + turn.turnId());
  }

  @Override
  public void read(JsonNode line, Transcript out) {
    String id = text(line, "id");
    switch (text(line, "type")) {
      case "ready" -> out.conversation(text(line, "conversation"));
      case "words" -> {
        if (line.path("anew").asBoolean()) {
          out.endMessage();
        }
        out.token(text(line, "text"));
      }
      case "thoughts" -> out.reasoning(text(line, "text"));
      case "reply" -> reply(line, out);
      case "output" -> out.toolDelta(id, text(line, "text"));
      case "result" -> out.toolEnd(id, text(line, "text"), line.path("isError").asBoolean(), null);
      case "approval_request" -> out.approvalRequest(id, text(line, "name"), line.path("input"));
      case "approval_result" ->
          out.approvalResult(id, line.path("allow").asBoolean(), line.path("reason").textValue());
      case "notice" -> out.notice(text(line, "text"));
      case "retry" -> out.retrying(text(line, "text"), line.path("forQuota").asBoolean());
      case "done" -> out.succeed();
      case "error" -> out.fail(reasonIn(line), text(line, "text"));
      default -> {}
    }
  }

  /** A line from before errors had reasons tells by its words. */
  private static StopReason reasonIn(JsonNode error) {
    if (error.has("reason")) {
      return FAILURES.stream()
          .filter(StopReason.of(text(error, "reason"))::equals)
          .findFirst()
          .orElse(StopReason.ERROR);
    }
    String words = text(error, "text");
    return words.contains("step limit") ? StopReason.STEP_LIMIT : ErrorWords.reasonIn(words);
  }

  /** Its words and thoughts have already gone out, line by line. */
  private static void reply(JsonNode line, Transcript out) {
    JsonNode usage = line.path("usage");
    if (usage.isObject()) {
      Long cached = usage.has("cachedTokens") ? count(usage, "cachedTokens") : null;
      out.addUsage(
          new Usage(count(usage, "inputTokens"), count(usage, "outputTokens"), cached, null));
    }
    out.endMessage();
    for (JsonNode call : line.path("calls")) {
      out.toolStart(text(call, "id"), text(call, "name"), call.path("input"), null);
    }
  }
}
