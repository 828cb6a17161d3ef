package dev.offstage.internal.builtin.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One message of a conversation, in neither API's shape. */
public sealed interface ModelMessage {
  record User(String text) implements ModelMessage {}

  /**
   * What the model said.
   *
   * @param signed Anthropic's thinking blocks, which it wants back unchanged
   * @param cutShort whether it stopped at the limit on output tokens
   */
  record Reply(
      String text,
      List<JsonNode> signed,
      List<ToolCall> calls,
      @Nullable Usage usage,
      boolean cutShort)
      implements ModelMessage {
    public static Reply of(String text) {
      return new Reply(text, List.of(), List.of(), null, false);
    }
  }

  record Result(ToolCall call, String text, boolean isError) implements ModelMessage {}
}
