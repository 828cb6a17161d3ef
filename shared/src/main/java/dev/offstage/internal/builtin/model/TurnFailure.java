package dev.offstage.internal.builtin.model;

import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.util.Text;

/**
 * Why a turn ends with its work unfinished. What to do about it is added when the log is read.
 *
 * @param rejected whether the model turned down the conversation itself, so that sending the same
 *     again is no use
 */
public record TurnFailure(StopReason reason, String message, boolean rejected) {
  public TurnFailure(StopReason reason, String message) {
    this(
        reason,
        message,
        reason.equals(StopReason.CONTEXT_FULL) || reason.equals(StopReason.REFUSED));
  }

  static TurnFailure ofCutReply() {
    return new TurnFailure(StopReason.OUTPUT_LIMIT, ErrorWords.CUT_AT_CAP);
  }

  static TurnFailure ofFullContext() {
    return new TurnFailure(
        StopReason.CONTEXT_FULL, "The conversation no longer fits the model's context.");
  }

  static TurnFailure ofRefusal(String explanation) {
    return new TurnFailure(
        StopReason.REFUSED,
        "The model, or its vendor's filter, declined to go on."
            + (explanation.isBlank() ? "" : " It said: " + Text.cut(explanation, 300)));
  }

  static TurnFailure ofUnknownStop(String reason) {
    return new TurnFailure(
        StopReason.ERROR, "The model stopped for the reason " + Text.quoted(reason) + ".");
  }
}
