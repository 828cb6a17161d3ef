package dev.offstage.internal.builtin.model;

import com.fasterxml.jackson.databind.JsonNode;

/** One part of a model's reply. A reply must go back with its parts in the order that they came. */
public sealed interface ReplyPart permits ReplyPart.Prose, ReplyPart.Signed, ToolCall {
  /**
   * Words for the user.
   *
   * @param phase OpenAI's label for them, which it wants back; often empty
   */
  record Prose(String text, String phase) implements ReplyPart {}

  /** Thinking, as the vendor signed or encrypted it. It goes back unchanged or not at all. */
  record Signed(JsonNode block) implements ReplyPart {}
}
