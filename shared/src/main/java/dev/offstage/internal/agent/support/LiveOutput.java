package dev.offstage.internal.agent.support;

import dev.offstage.internal.agent.Transcript;

/**
 * Turns snapshots of a running tool's output into deltas. A snapshot is all of the output so far,
 * or its tail once that is long, so the note holds a length and the hash of the last characters.
 */
public final class LiveOutput {
  private static final int WINDOW = 256;

  /** Keeps the note of a call that has printed nothing apart from no note at all. */
  private static final long OPEN = 1L << 62;

  private LiveOutput() {}

  public static void begin(Transcript out, String id) {
    Notes.putNumber(out, Notes.tag(id), OPEN);
  }

  public static void snapshot(Transcript out, String id, String text) {
    long note = Notes.number(out, Notes.tag(id));
    // Without its note, as when dozens of calls run at once, a call has only its final output.
    if (note == 0 || text.isEmpty()) {
      return;
    }
    int given = (int) (note >>> 32) & ((1 << 30) - 1);
    out.toolDelta(id, text.substring(startOfNews(text, given, (int) note)));
    long hash = Integer.toUnsignedLong(hashBefore(text, text.length(), WINDOW));
    Notes.putNumber(out, Notes.tag(id), OPEN | (long) text.length() << 32 | hash);
  }

  public static void end(Transcript out, String id) {
    Notes.putNumber(out, Notes.tag(id), 0);
  }

  private static int startOfNews(String text, int given, int hash) {
    if (given <= text.length() && hashBefore(text, given, WINDOW) == hash) {
      return given;
    }
    int width = Math.min(given, WINDOW);
    int leaving = 1;
    for (int i = 0; i < width; i++) {
      leaving *= 31;
    }
    // The tail has slid: look for the last place where the earlier snapshot could have ended.
    int start = 0;
    for (int i = 0, rolling = 0; i < Math.min(given, text.length()); i++) {
      rolling = 31 * rolling + text.charAt(i) - (i < width ? 0 : leaving * text.charAt(i - width));
      start = rolling == hash ? i + 1 : start;
    }
    return start;
  }

  private static int hashBefore(String text, int end, int width) {
    return text.substring(Math.max(0, end - width), end).hashCode();
  }
}
