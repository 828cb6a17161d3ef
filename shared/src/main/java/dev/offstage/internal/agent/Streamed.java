package dev.offstage.internal.agent;

import dev.offstage.internal.agent.TextSoFar.Attempt;

/**
 * Gives out once the text that a CLI prints as deltas, whole, or both.
 *
 * <p>That also covers a stream that is cut and retried: a second attempt that begins alike is held
 * back, and its whole text then shows whether it carries on from the first or says something else.
 */
public enum Streamed {
  WORDS,
  REASONING;

  /** A model's reply begins. If the last one never finished, this is another attempt at it. */
  public static void beginReply(Transcript out) {
    for (Streamed kind : values()) {
      TextSoFar given = out.soFar(kind);
      boolean over = given.isEmpty() || given.complete();
      out.setSoFar(kind, over ? TextSoFar.NONE : given.in(Attempt.RETRY));
    }
    if (!WORDS.isUnderWay(out)) {
      out.endMessage();
    }
  }

  /** The reply's stream has finished, though its whole text may yet follow. */
  public static void endReply(Transcript out) {
    for (Streamed kind : values()) {
      if (kind.isUnderWay(out)) {
        out.setSoFar(kind, out.soFar(kind).completed());
      }
    }
  }

  /** No whole text is to come for the deltas so far, and no other attempt. */
  public static void forget(Transcript out) {
    for (Streamed kind : values()) {
      out.setSoFar(kind, TextSoFar.NONE);
    }
  }

  public void delta(Transcript out, String text) {
    TextSoFar given = out.soFar(this);
    if (text.isEmpty() || given.attempt() == Attempt.HELD) {
      return;
    }
    if (given.isRetried()) {
      if (given.initial() == text.charAt(0)) {
        out.setSoFar(this, given.in(Attempt.HELD));
        return;
      }
      out.endMessage();
      given = TextSoFar.NONE;
    }
    out.setSoFar(this, given.plus(text));
    emit(out, text);
  }

  /** Gives out whatever of {@code text} its deltas have not. */
  public void whole(Transcript out, String text) {
    if (text.isEmpty()) {
      return;
    }
    TextSoFar given = out.soFar(this);
    out.setSoFar(this, TextSoFar.NONE);
    if (given.isStartOf(text)) {
      emit(out, text.substring(given.length()));
    } else if (given.isRetried()) {
      out.endMessage();
      emit(out, text);
    }
  }

  /** For a CLI with no deltas: gives out whatever of {@code text} an earlier attempt has not. */
  public void part(Transcript out, String text) {
    if (text.isEmpty()) {
      return;
    }
    if (isRetried(out)) {
      whole(out, text);
    } else {
      emit(out, text);
    }
    out.setSoFar(this, TextSoFar.NONE.plus(text));
  }

  /** Whether deltas have gone out whose whole text has not come yet. */
  public boolean isUnderWay(Transcript out) {
    return !out.soFar(this).isEmpty();
  }

  /** Whether the text that comes next may repeat what has gone out. */
  public boolean isRetried(Transcript out) {
    return out.soFar(this).isRetried();
  }

  /** Whether deltas are being held back until the whole text comes. */
  public boolean isHeld(Transcript out) {
    return out.soFar(this).attempt() == Attempt.HELD;
  }

  private void emit(Transcript out, String text) {
    if (this == WORDS) {
      out.token(text);
    } else {
      out.reasoning(text);
    }
  }
}
