package dev.offstage.internal.stream;

import static java.util.Map.entry;

import dev.offstage.event.StopReason;
import java.util.Map;

/** What to do about each reason for which a turn can fail. */
final class Remedies {
  private static final String CARRY_ON = "The work so far is kept. Send another prompt to carry on";

  private static final Map<StopReason, String> BY_REASON =
      Map.ofEntries(
          entry(StopReason.TIMEOUT, CARRY_ON + ", with a longer time limit if need be."),
          entry(StopReason.STALLED, CARRY_ON + ", with a longer idle limit if need be."),
          entry(StopReason.BUDGET, CARRY_ON + ", with a larger budget if need be."),
          entry(StopReason.STEP_LIMIT, CARRY_ON + "."),
          entry(StopReason.OUTPUT_LIMIT, CARRY_ON + ", and ask for shorter replies."),
          entry(StopReason.CONTEXT_FULL, "Send a shorter prompt, in a fresh conversation."),
          entry(StopReason.REFUSED, "Reword the task, and send it in a fresh conversation."),
          entry(
              StopReason.RATE_LIMITED,
              "Wait for the model's quota, or raise it, and send the prompt again."),
          entry(StopReason.UNAUTHORIZED, "Send the prompt again with a valid key for the model."),
          entry(StopReason.SETUP_FAILED, "Mend the cause. The next turn tries again."),
          // Its cause already points to the output.
          entry(StopReason.COMMAND_FAILED, ""),
          entry(StopReason.ERROR, "Mend the cause if it lasts, and send another prompt."));

  static final String AFTER_A_CRASH = CARRY_ON + ".";

  private Remedies() {}

  /** A name from a log or a cursor is not trusted: any that is no failure's gives {@code error}. */
  static StopReason failureNamed(String wireName) {
    StopReason reason = StopReason.of(wireName);
    return BY_REASON.containsKey(reason) ? reason : StopReason.ERROR;
  }

  static String on(StopReason reason) {
    return BY_REASON.getOrDefault(reason, "");
  }
}
