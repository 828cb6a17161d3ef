package dev.offstage.cli.support;

import dev.offstage.cli.terminal.Escapes;
import dev.offstage.internal.util.Shell;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Commands for the user to copy. */
public final class Hints {
  private final String setting;

  /**
   * Hints that lead back to the same sessions.
   *
   * @param place the variable that leads to the session. The user may have set it for one command
   *     alone, and without it the next would look on this machine.
   */
  public Hints(Optional<Map.Entry<String, String>> place) {
    setting = place.map(it -> it.getKey() + "=" + word(it.getValue()) + " ").orElse("");
  }

  /** The launcher says what it was called as, since it may not be on the PATH. */
  public static String command(String... words) {
    return Stream.concat(
            Stream.of(System.getProperty("offstage.command", "offstage")), Stream.of(words))
        .map(Hints::word)
        .collect(Collectors.joining(" "));
  }

  /** An indented line: what the command is for, and the command. */
  public String line(String purpose, String... words) {
    return String.format("  %-11s %s%s", purpose + ":", setting, command(words));
  }

  public String comeBackOrCancel(String sessionId) {
    return line("Come back", "watch", sessionId) + "\n" + line("Cancel", "cancel", sessionId);
  }

  public String howToAnswer(String sessionId, String approvalId) {
    return line("Allow", "approve", sessionId, approvalId)
        + "\n"
        + line("Deny", "approve", sessionId, approvalId, "--deny");
  }

  static String word(String text) {
    return text.matches("[\\w./:-][\\w./:=-]*") ? text : Escapes.label(Shell.quote(text));
  }
}
