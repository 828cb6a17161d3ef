package dev.offstage.internal.builtin;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import java.util.List;

/**
 * Our own tool loop. Its process in the sandbox only keeps the log and runs commands: a worker
 * outside talks to the model, and writes the lines that are read here.
 */
public final class BuiltinAgent implements Agent {
  /** The version of a turn's request and of its log's lines. */
  public static final int FORMAT_VERSION = 1;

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
    ObjectNode request = Json.object().put("version", FORMAT_VERSION).put("prompt", turn.prompt());
    ArrayNode history = request.putArray("history");
    turn.history().forEach(m -> history.addObject().put("role", m.role()).put("text", m.content()));
    return Launch.of(Script.load(BuiltinAgent.class, "runner.sh"))
        .args(turn.sessionId())
        // The worker reads it from the turn's folder.
        .stdin(Json.text(request) + "\n")
        .build();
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
      case "done" -> out.succeed();
      case "error" -> out.fail(text(line, "text"));
      default -> {}
    }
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
