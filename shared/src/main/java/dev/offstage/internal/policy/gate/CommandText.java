package dev.offstage.internal.policy.gate;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place in a command's text. */
final class CommandText {
  private final String text;
  private int at;

  CommandText(String text) {
    this.text = text;
  }

  boolean atEnd() {
    return at == text.length();
  }

  /** Whether the next character is one of {@code characters}. */
  boolean seesAnyOf(String characters) {
    return !atEnd() && characters.indexOf(text.charAt(at)) >= 0;
  }

  char next() {
    return text.charAt(at++);
  }

  /** Moves past {@code expected}, if it comes next. */
  boolean take(String expected) {
    boolean found = text.startsWith(expected, at);
    at += found ? expected.length() : 0;
    return found;
  }

  /** Moves past a match of {@code pattern}, if one comes next, and returns it. */
  @Nullable String take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    at = matcher.end();
    return matcher.group();
  }
}
