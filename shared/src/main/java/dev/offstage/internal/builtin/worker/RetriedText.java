package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/**
 * Gives out the words, or the thoughts, of one attempt at a reply. What an earlier attempt gave out
 * cannot be taken back, so this one is held back for as long as it says the same. If it says
 * something else, it begins a new message.
 */
final class RetriedText {
  private final String type;
  private final StringBuilder said = new StringBuilder();
  private String earlier;
  private int given;

  RetriedText(String type, CharSequence earlier) {
    this.type = type;
    this.earlier = earlier.toString();
  }

  void add(String text) {
    said.append(text);
  }

  /** The line for what is new, if anything is. */
  Optional<ObjectNode> next(boolean finished) {
    boolean anew = false;
    if (!earlier.isEmpty()) {
      String text = said.toString();
      if (text.isEmpty() || (!finished && earlier.startsWith(text))) {
        return Optional.empty();
      }
      anew = !text.startsWith(earlier);
      given = anew ? 0 : earlier.length();
      earlier = "";
    }
    if (given == said.length()) {
      return Optional.empty();
    }
    ObjectNode line = LogLines.of(type, said.substring(given));
    given = said.length();
    return Optional.of(anew ? line.put("anew", true) : line);
  }
}
