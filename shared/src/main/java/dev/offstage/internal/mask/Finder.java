package dev.offstage.internal.mask;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds marked values in a text: the leftmost first, and of those the longest. */
final class Finder {
  /**
   * A value from {@code start} to {@code end}, which may lie past the end of an unfinished text.
   *
   * @param name null if the text ends too soon to tell whether one begins here
   */
  record Found(int start, int end, @Nullable String name) {}

  private final Salt salt;
  private final List<Mark> longestFirst;

  /** By a character's low byte: most characters begin no value, and cost only this look-up. */
  private final boolean[] beginsOne = new boolean[256];

  Finder(Salt salt, List<Mark> marks) {
    this.salt = salt;
    this.longestFirst = new ArrayList<>(marks);
    for (Mark mark : marks) {
      beginsOne[mark.head().charAt(0) & 0xFF] = true;
    }
    // Linking a comparator would add to the cold start of every poll.
    if (marks.size() > 1) {
      longestFirst.sort(Comparator.comparingInt(Mark::length).reversed());
    }
  }

  /** The first from {@code from} on. {@code finished} says that no more text will follow. */
  @Nullable Found next(String text, int from, boolean finished) {
    for (int at = from; at < text.length(); at++) {
      Found found = beginsOne[text.charAt(at) & 0xFF] ? at(text, at, finished) : null;
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable Found at(String text, int at, boolean finished) {
    Found beginningOnly = null;
    int hashed = 0;
    String hash = "";
    for (Mark mark : longestFirst) {
      if (!mark.mayBegin(text, at)) {
        continue;
      }
      if (at + mark.window() > text.length()) {
        if (finished) {
          continue;
        }
        return new Found(at, text.length(), null);
      }
      // One vendor's keys share a head and a length.
      if (hashed != mark.window()) {
        hashed = mark.window();
        hash = salt.hash(text.substring(at, at + hashed));
      }
      if (hash.equals(mark.hash())) {
        if (goesOnToItsEnd(mark, text, at, finished)) {
          return new Found(at, at + mark.length(), mark.name());
        }
        beginningOnly = new Found(at, at + mark.window(), mark.name());
      }
    }
    return beginningOnly;
  }

  /** A stream cannot be held back for all of a long value, so its rest is taken on trust. */
  private boolean goesOnToItsEnd(Mark mark, String text, int at, boolean finished) {
    if (mark.length() > text.length() - at) {
      return !finished;
    }
    return mark.wholeHash().isEmpty()
        || mark.wholeHash().equals(salt.hash(text.substring(at, at + mark.length())));
  }
}
