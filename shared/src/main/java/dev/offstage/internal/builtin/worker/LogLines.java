package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.policy.Decision;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.List;

/**
 * The lines of a turn's log. They are both the turn's events and its saved steps, so the two can
 * never disagree. {@code take.sh} counts on {@code type} coming first.
 */
final class LogLines {
  private LogLines() {}

  static ObjectNode of(String type) {
    return Json.object().put("type", type);
  }

  static ObjectNode of(String type, String text) {
    return of(type).put("text", text);
  }

  static ObjectNode reply(ModelMessage.Reply reply) {
    ObjectNode line = of("reply", reply.text());
    ArrayNode calls = line.putArray("calls");
    for (ToolCall call : reply.calls()) {
      describe(calls.addObject(), call).put("modelId", call.modelId());
    }
    if (!reply.signed().isEmpty()) {
      line.putArray("signed").addAll(reply.signed());
    }
    Usage usage = reply.usage();
    return usage == null ? line : line.set("usage", usage.toJson().without("type"));
  }

  /** As much of a reply as the conversation needs. Its calls' ids will name files. */
  static ModelMessage.Reply replyIn(JsonNode line) {
    List<ToolCall> calls = new ArrayList<>();
    for (JsonNode call : line.path("calls")) {
      if (!Ids.isValid(text(call, "id"))) {
        throw Corruption.in("log");
      }
      calls.add(
          new ToolCall(
              text(call, "id"), text(call, "modelId"), text(call, "name"), call.path("input")));
    }
    List<JsonNode> signed = line.path("signed").valueStream().toList();
    return new ModelMessage.Reply(text(line, "text"), signed, calls, null, false);
  }

  static ObjectNode output(ToolCall call, String text) {
    return of("output", text).put("id", call.id());
  }

  static ObjectNode result(ModelMessage.Result result) {
    return of("result", result.text())
        .put("id", result.call().id())
        .put("isError", result.isError());
  }

  static ObjectNode approvalRequest(ToolCall call) {
    return describe(of("approval_request"), call);
  }

  static ObjectNode approvalResult(ToolCall call, Decision answer) {
    ObjectNode line = of("approval_result").put("id", call.id()).put("allow", answer.allow());
    return Json.putIfPresent(line, "reason", answer.reason());
  }

  private static ObjectNode describe(ObjectNode holder, ToolCall call) {
    return holder.put("id", call.id()).put("name", call.name()).set("input", call.input());
  }
}
