package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.ReplyPart;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.builtin.model.TurnFailure;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.policy.Decision;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a turn's log. They are both the turn's events and its saved steps, so the two can
 * never disagree. {@code earlier.sh} counts on the order of their first fields.
 */
final class LogLines {
  private LogLines() {}

  static ObjectNode of(String type) {
    return Json.object().put("type", type);
  }

  static ObjectNode of(String type, String text) {
    return of(type).put("text", text);
  }

  /** {@code order} says how its words, calls and thinking were interleaved. */
  static ObjectNode reply(ModelMessage.Reply reply, @Nullable Usage usage) {
    ObjectNode line = of("reply", reply.text());
    ArrayNode calls = line.putArray("calls");
    ArrayNode order = line.put("boundTo", reply.boundTo()).putArray("order");
    for (ReplyPart part : reply.parts()) {
      if (part instanceof ReplyPart.Prose prose) {
        order.addObject().put("characters", prose.text().length()).put("phase", prose.phase());
      } else if (part instanceof ReplyPart.Signed signed) {
        order.addObject().set("signed", signed.block());
      } else if (part instanceof ToolCall call) {
        order.addObject().put("call", calls.size());
        describe(calls.addObject(), call).put("modelId", call.modelId());
      }
    }
    return usage == null ? line : line.set("usage", usage.toJson().without("type"));
  }

  static ModelMessage.Reply replyIn(JsonNode line) {
    String words = text(line, "text");
    List<ReplyPart> parts = new ArrayList<>();
    if (!line.has("order")) {
      parts.add(new ReplyPart.Prose(words, ""));
      line.path("calls").forEach(call -> parts.add(callIn(call)));
    }
    int from = 0;
    for (JsonNode part : line.path("order")) {
      if (part.has("signed")) {
        parts.add(new ReplyPart.Signed(part.path("signed")));
      } else if (part.has("call")) {
        parts.add(callIn(line.path("calls").path(part.path("call").asInt())));
      } else {
        int length = part.path("characters").asInt();
        if (length < 0 || length > words.length() - from) {
          throw Corruption.in("log");
        }
        parts.add(new ReplyPart.Prose(words.substring(from, from + length), text(part, "phase")));
        from += length;
      }
    }
    return new ModelMessage.Reply(parts, text(line, "boundTo"));
  }

  /** Its id will name files. */
  private static ToolCall callIn(JsonNode call) {
    if (!Ids.isValid(text(call, "id"))) {
      throw Corruption.in("log");
    }
    return new ToolCall(
        text(call, "id"), text(call, "modelId"), text(call, "name"), call.path("input"));
  }

  static ObjectNode error(TurnFailure failure) {
    return of("error", failure.message())
        .put("reason", failure.reason().wireName())
        .put("rejected", failure.rejected());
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
