package dev.offstage.internal.agent.support;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Transcript;

/** The two lines that the sandbox writes when it asks whether a call may run. */
public final class ApprovalLines {
  private ApprovalLines() {}

  /** A request holds its call as a CLI's hook gave it, or else as a name and an input. */
  public static void read(JsonNode line, Transcript out) {
    String id = text(line, "id");
    JsonNode call = line.path("call");
    if (text(line, "type").equals("approval_result")) {
      out.approvalResult(id, line.path("allow").asBoolean(), LineFields.textOrNull(line, "reason"));
    } else if (call.isObject()) {
      out.approvalRequest(
          id, text(call, "tool_name"), LineFields.withPath(call.path("tool_input")));
    } else {
      out.approvalRequest(id, text(line, "name"), LineFields.withPath(line.path("input")));
    }
  }
}
