package dev.offstage.internal.builtin.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;

/**
 * A tool call.
 *
 * @param id ours, for events, files and approvals: some servers use the same id in every reply
 * @param modelId the model's, which its result must carry
 * @param input an object, or the start of the model's text if that was no JSON object
 */
public record ToolCall(String id, String modelId, String name, JsonNode input)
    implements ReplyPart {
  /** Deeper than any tool's input, and shallow enough to be read back inside a saved step. */
  private static final int MAX_DEPTH = 32;

  static ToolCall of(String modelId, String name, String arguments) {
    String id = "call_" + Text.fingerprint(Ids.random()).substring(0, 24);
    return new ToolCall(id, modelId.isEmpty() ? id : modelId, name, parse(arguments));
  }

  /** The input in a form that the APIs take back. */
  JsonNode inputOrEmpty() {
    return input.isObject() ? input : Json.object();
  }

  private static JsonNode parse(String arguments) {
    try {
      JsonNode input = arguments.isBlank() ? Json.object() : Json.parse(arguments);
      if (input.isObject() && depth(input) <= MAX_DEPTH) {
        return input;
      }
    } catch (IOException ignored) {
      // The model is told, in the call's result.
    }
    return Json.object().textNode(Text.cut(arguments, 1000));
  }

  private static int depth(JsonNode value) {
    return 1 + value.valueStream().mapToInt(ToolCall::depth).max().orElse(0);
  }
}
