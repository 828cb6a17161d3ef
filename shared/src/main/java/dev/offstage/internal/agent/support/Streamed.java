package dev.offstage.internal.agent.support;

import dev.offstage.internal.agent.Transcript;

/**
 * Gives out once the text that a CLI prints as deltas, whole, or both.
 *
 * <p>A cursor has no room for the text, so it holds the length and hash of what has gone out. That
 * also covers a stream that is cut and retried: a second attempt that begins alike is held back,
 * and its whole text then shows whether it carries on from the first or says something else.
 */
public enum Streamed {
  WORDS("w"),
  REASONING("r");

  // The note is one number: three flags, the first character's low byte, 21 bits of length, and
  // String.hashCode.
  private static final long COMPLETE = 1L << 63;
  private static final long RETRIED = 1L << 62;
  private static final long HELD = 1L << 61;
  private static final long INITIAL_MASK = 0xFFL << 53;
  private static final int LENGTH_MASK = (1 << 21) - 1;

  private final String key;

  Streamed(String key) {
    this.key = key;
  }

  /** A model's reply begins. If the last one never finished, this is another attempt at it. */
  public static void beginReply(Transcript out) {
    for (Streamed kind : values()) {
      long note = kind.recall(out);
      boolean retried = note != 0 && (note & COMPLETE) == 0;
      kind.remember(out, retried ? (note | RETRIED) & ~HELD : 0);
    }
    if (WORDS.recall(out) == 0) {
      out.endMessage();
    }
  }

  /** The reply's stream has finished, though its whole text may yet follow. */
  public static void endReply(Transcript out) {
    for (Streamed kind : values()) {
      long note = kind.recall(out);
      kind.remember(out, note == 0 ? 0 : note | COMPLETE);
    }
  }

  /** No whole text is to come for the deltas so far. */
  public static void forget(Transcript out) {
    for (Streamed kind : values()) {
      kind.remember(out, 0);
    }
  }

  public void delta(Transcript out, String text) {
    long note = recall(out);
    if (text.isEmpty() || (note & HELD) != 0) {
      return;
    }
    long initial = (long) text.charAt(0) << 53 & INITIAL_MASK;
    if ((note & RETRIED) != 0) {
      if ((note & INITIAL_MASK) == initial) {
        remember(out, note | HELD);
        return;
      }
      out.endMessage();
      note = 0;
    }
    long length = ((long) length(note) + text.length()) & LENGTH_MASK;
    long hash = Integer.toUnsignedLong(hash((int) note, text, text.length()));
    remember(out, (note == 0 ? initial : note & INITIAL_MASK) | length << 32 | hash);
    emit(out, text);
  }

  /** Gives out whatever of {@code text} its deltas have not. */
  public void whole(Transcript out, String text) {
    if (text.isEmpty()) {
      return;
    }
    long note = recall(out);
    int given = length(note);
    remember(out, 0);
    if (given <= text.length() && hash(0, text, given) == (int) note) {
      emit(out, text.substring(given));
    } else if ((note & RETRIED) != 0) {
      out.endMessage();
      emit(out, text);
    }
  }

  /** Whether deltas have gone out whose whole text has not come yet. */
  public boolean isUnderWay(Transcript out) {
    return recall(out) != 0;
  }

  /** Whether deltas are being held back until the whole text comes. */
  public boolean isHeld(Transcript out) {
    return (recall(out) & HELD) != 0;
  }

  private void emit(Transcript out, String text) {
    if (this == WORDS) {
      out.token(text);
    } else {
      out.reasoning(text);
    }
  }

  private long recall(Transcript out) {
    return Notes.number(out, key);
  }

  private void remember(Transcript out, long note) {
    Notes.putNumber(out, key, note);
  }

  private static int length(long note) {
    return (int) (note >>> 32) & LENGTH_MASK;
  }

  private static int hash(int before, String text, int end) {
    int hash = before;
    for (int i = 0; i < end; i++) {
      hash = 31 * hash + text.charAt(i);
    }
    return hash;
  }
}
