package dev.offstage.worker;

import static dev.offstage.agent.support.Fields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.approval.Answer;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.Ids;
import dev.offstage.internal.Json;
import dev.offstage.job.Corruption;
import dev.offstage.worker.model.Call;
import dev.offstage.worker.model.Message;
import java.util.ArrayList;
import java.util.List;

/**
 * The lines of a turn's log. They are both the turn's events and its saved steps, so the two can
 * never disagree. {@code take.sh} counts on {@code type} coming first.
 */
final class Lines {
  private Lines() {}

  static ObjectNode of(String type) {
    return Json.object().put("type", type);
  }

  static ObjectNode of(String type, String text) {
    return of(type).put("text", text);
  }

  static ObjectNode reply(Message.Reply reply) {
    ObjectNode line = of("reply", reply.text());
    ArrayNode calls = line.putArray("calls");
    for (Call call : reply.calls()) {
      describe(calls.addObject(), call).put("modelId", call.modelId());
    }
    if (!reply.signed().isEmpty()) {
      line.putArray("signed").addAll(reply.signed());
    }
    Usage usage = reply.usage();
    return usage == null ? line : line.set("usage", usage.toJson().without("type"));
  }

  /** As much of a reply as the conversation needs. Its calls' ids will name files. */
  static Message.Reply replyIn(JsonNode line) {
    List<Call> calls = new ArrayList<>();
    for (JsonNode call : line.path("calls")) {
      if (!Ids.isValid(text(call, "id"))) {
        throw Corruption.in("log");
      }
      calls.add(
          new Call(
              text(call, "id"), text(call, "modelId"), text(call, "name"), call.path("input")));
    }
    List<JsonNode> signed = line.path("signed").valueStream().toList();
    return new Message.Reply(text(line, "text"), signed, calls, null, false);
  }

  static ObjectNode output(Call call, String text) {
    return of("output", text).put("id", call.id());
  }

  static ObjectNode result(Message.Result result) {
    return of("result", result.text())
        .put("id", result.call().id())
        .put("isError", result.isError());
  }

  static ObjectNode approvalRequest(Call call) {
    return describe(of("approval_request"), call);
  }

  static ObjectNode approvalResult(Call call, Answer answer) {
    ObjectNode line = of("approval_result").put("id", call.id()).put("allow", answer.allow());
    return Json.putIfPresent(line, "reason", answer.reason());
  }

  private static ObjectNode describe(ObjectNode holder, Call call) {
    return holder.put("id", call.id()).put("name", call.name()).set("input", call.input());
  }
}
