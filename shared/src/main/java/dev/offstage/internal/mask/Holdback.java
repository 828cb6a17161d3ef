package dev.offstage.internal.mask;

import dev.offstage.internal.mask.Finder.Found;

/**
 * Where the masking of a text that comes in pieces stands.
 *
 * @param tail the end of the text so far, which may be the beginning of a value
 * @param shown how much of the tail has had to be given out all the same
 * @param toSkip how much is still to come of a long value that has been masked
 */
record Holdback(String tail, int shown, int toSkip) {
  static final Holdback NONE = new Holdback("", 0, 0);

  /** The text that may go out now, and what is left. */
  record Step(String text, Holdback next) {}

  Step feed(Mask mask, String piece) {
    if (toSkip >= piece.length()) {
      return new Step("", new Holdback(tail, shown, toSkip - piece.length()));
    }
    String text = tail + piece.substring(toSkip);
    StringBuilder out = new StringBuilder();
    int from = 0;
    while (true) {
      Found found = mask.finder().next(text, from, false);
      int start = found == null ? text.length() : found.start();
      copy(text, from, start, out);
      if (found == null || found.name() == null) {
        return new Step(
            out.toString(), new Holdback(text.substring(start), Math.max(0, shown - start), 0));
      }
      if (found.end() > shown) {
        out.append(Mask.label(found));
      }
      if (found.end() > text.length()) {
        return new Step(out.toString(), new Holdback("", 0, found.end() - text.length()));
      }
      from = found.end();
    }
  }

  /**
   * Gives out the tail, since the text has come to a stop. It is remembered, so that a value which
   * goes on later still does not appear whole.
   */
  Step release(Mask mask) {
    StringBuilder out = new StringBuilder();
    int from = 0;
    // Waiting for a longer value may have held a whole shorter one back.
    for (Found found = mask.finder().next(tail, 0, true);
        found != null;
        found = mask.finder().next(tail, from, true)) {
      copy(tail, from, found.start(), out);
      if (found.end() > shown) {
        out.append(Mask.label(found));
      }
      from = found.end();
    }
    copy(tail, from, tail.length(), out);
    return new Step(out.toString(), new Holdback(tail, tail.length(), 0));
  }

  private void copy(String text, int from, int to, StringBuilder out) {
    out.append(text, Math.min(Math.max(from, shown), to), to);
  }

  @Override
  public String toString() {
    return "Holdback[" + tail.length() + " characters]";
  }
}
