package dev.offstage.internal.policy.gate;

import java.util.List;
import java.util.Set;

/** What one program may be given. */
interface Rule {
  /** Refuses arguments that could do harm, and returns those that may name a file. */
  List<Word> paths(List<Word> arguments) throws Refusal;

  /** The names in a list that is separated by white space. */
  static Set<String> names(String list) {
    return list.isBlank() ? Set.of() : Set.of(list.strip().split("\\s+", -1));
  }

  /**
   * Where the options end for certain. A {@code --} that follows an option may be that option's
   * value, so it does not count.
   */
  static int endOfOptions(List<Word> arguments) {
    for (int i = 0; i < arguments.size(); i++) {
      if (arguments.get(i).is("--") && (i == 0 || !arguments.get(i - 1).isOption())) {
        return i;
      }
    }
    return arguments.size();
  }
}
