package dev.offstage.tool;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a tool call gave.
 *
 * @param output the text that a model would be given
 * @param exitCode a command's exit code; for the other tools, present only if the call failed
 * @param blocked whether the policy refused the call, in which case nothing ran
 * @param truncated whether {@code output} leaves something out
 */
public record ToolResult(
    String output, @Nullable Integer exitCode, boolean blocked, boolean truncated) {

  static ToolResult of(String output, boolean truncated) {
    return new ToolResult(output, null, false, truncated);
  }

  static ToolResult failure(String sentence) {
    return new ToolResult(sentence, 1, false, false);
  }

  static ToolResult block(String message) {
    return new ToolResult(message, null, true, false);
  }

  ToolResult filtered(UnaryOperator<String> filter) {
    return new ToolResult(filter.apply(output), exitCode, blocked, truncated);
  }

  /** Whether the call was blocked, or failed. */
  public boolean isError() {
    return blocked || (exitCode != null && exitCode != 0);
  }

  /** The reply of a tool route: {@code {output, exitCode?, blocked?, truncated?}}. */
  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("output", output);
    if (exitCode != null) {
      json.put("exitCode", exitCode);
    }
    if (blocked) {
      json.put("blocked", true);
    }
    return truncated ? json.put("truncated", true) : json;
  }
}
