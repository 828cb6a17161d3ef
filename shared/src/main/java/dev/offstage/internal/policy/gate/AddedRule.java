package dev.offstage.internal.policy.gate;

import dev.offstage.internal.util.Shell;
import java.util.ArrayList;
import java.util.List;

/** A program that the caller allowed. Its options are unknown, so anything might be a path. */
final class AddedRule implements Rule {
  private static final int MAX_FLAGS = 8;

  @Override
  public List<Word> paths(List<Word> arguments) {
    List<Word> paths = new ArrayList<>(arguments);
    for (Word word : arguments) {
      String text = word.text();
      if (text.indexOf('=') > 0) {
        paths.add(literal(text.substring(text.indexOf('=') + 1)));
      }
      // In -xvfFILE, the value may start after any of the letters.
      for (int i = 1; word.isOption() && i < Math.min(text.length() - 1, MAX_FLAGS); i++) {
        if (!Character.isLetterOrDigit(text.charAt(i))) {
          break;
        }
        paths.add(literal(text.substring(i + 1)));
      }
    }
    return paths;
  }

  private static Word literal(String text) {
    return new Word(text, Shell.quote(text), false, false);
  }
}
