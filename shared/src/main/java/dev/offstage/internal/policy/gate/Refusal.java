package dev.offstage.internal.policy.gate;

import dev.offstage.internal.util.Text;

/** Ends the judging of a command at the first thing that is forbidden or not understood. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  Refusal(String reason) {
    super(reason, null, false, false);
  }

  static Refusal ofOption(String program, String option) {
    return new Refusal(
        "%s's option %s is not known to be harmless".formatted(program, Text.quoted(option)));
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
