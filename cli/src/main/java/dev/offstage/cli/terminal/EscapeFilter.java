package dev.offstage.cli.terminal;

/**
 * Drops escape sequences and control characters from prose that arrives in pieces. Only tabs and
 * line breaks pass, whatever the state, so a sequence that it misreads leaves harmless text.
 */
public final class EscapeFilter {
  private static final char ESC = 0x1B;
  private static final char BELL = 0x07;
  private static final char C1_SEQUENCE = 0x9B;
  private static final char C1_TERMINATOR = 0x9C;

  /** In C1, a character stands for ESC and the character this far below it. */
  private static final int C1_OFFSET = 0x40;

  /** What follows ESC to open a string, such as a window title or a link. */
  private static final String STRING_OPENERS = "]PX^_";

  /** A string that is never closed must not swallow the rest of a reply. */
  private static final int MAX_STRING = 2048;

  private enum State {
    TEXT,
    ESCAPE,
    INTERMEDIATE,
    SEQUENCE,
    STRING
  }

  private State state = State.TEXT;
  private int stringLength;

  /** A carriage return or half a surrogate pair, which passes only with the right successor. */
  private char held;

  /** What may be shown of the next piece. */
  public String filter(String piece) {
    StringBuilder shown = new StringBuilder(piece.length());
    for (int i = 0; i < piece.length(); i++) {
      char c = piece.charAt(i);
      char before = held;
      held = 0;
      if (Character.isSurrogatePair(before, c) || (before == '\r' && c == '\n')) {
        shown.append(before).append(c);
      } else if (!consumes(c)) {
        pass(c, shown);
      }
    }
    return shown.toString();
  }

  private void pass(char c, StringBuilder shown) {
    if (c == '\r' || Character.isHighSurrogate(c)) {
      held = c;
    } else if (c == '\n' || c == '\t' || !(Character.isISOControl(c) || Character.isSurrogate(c))) {
      shown.append(c);
    }
  }

  /** Moves to the next state, and says whether the character belongs to a sequence. */
  private boolean consumes(char c) {
    if (c == ESC) {
      return enter(State.ESCAPE);
    }
    if (c == C1_SEQUENCE) {
      return enter(State.SEQUENCE);
    }
    if (Character.isISOControl(c) && STRING_OPENERS.indexOf(c - C1_OFFSET) >= 0) {
      return enter(State.STRING);
    }
    boolean printable = c >= ' ' && c <= '~';
    return switch (state) {
      case TEXT -> false;
      case ESCAPE -> printable ? enter(afterEscape(c)) : abandon();
      case INTERMEDIATE -> printable ? enter(c < '0' ? state : State.TEXT) : abandon();
      case SEQUENCE -> printable ? enter(c < '@' ? state : State.TEXT) : abandon();
      case STRING -> {
        boolean over = c == BELL || c == C1_TERMINATOR || c == '\n' || ++stringLength > MAX_STRING;
        yield !over || abandon();
      }
    };
  }

  private static State afterEscape(char c) {
    if (c == '[') {
      return State.SEQUENCE;
    }
    if (STRING_OPENERS.indexOf(c) >= 0) {
      return State.STRING;
    }
    return c < '0' ? State.INTERMEDIATE : State.TEXT;
  }

  private boolean enter(State next) {
    state = next;
    stringLength = 0;
    return true;
  }

  private boolean abandon() {
    state = State.TEXT;
    return false;
  }
}
