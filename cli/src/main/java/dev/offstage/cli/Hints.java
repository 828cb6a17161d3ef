package dev.offstage.cli;

import dev.offstage.cli.terminal.Escapes;
import dev.offstage.internal.util.Shell;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Commands for the user to copy. */
final class Hints {
  private Hints() {}

  static String comeBackOrCancel(String sessionId) {
    return "  Come back:  "
        + command("watch", sessionId)
        + "\n  Cancel:     "
        + command("cancel", sessionId);
  }

  static String howToAnswer(String sessionId, String approvalId) {
    String approve = command("approve", sessionId, approvalId);
    return "  Allow:  " + approve + "\n  Deny:   " + approve + " --deny";
  }

  /** The launcher says what it was called as, since it may not be on the PATH. */
  private static String command(String... words) {
    return Stream.concat(
            Stream.of(System.getProperty("offstage.command", "offstage")), Stream.of(words))
        .map(word -> word.matches("[\\w./-]+") ? word : Escapes.label(Shell.quote(word)))
        .collect(Collectors.joining(" "));
  }
}
