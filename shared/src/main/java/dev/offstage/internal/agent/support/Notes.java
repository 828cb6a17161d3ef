package dev.offstage.internal.agent.support;

import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.util.Text;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Short forms for what a parser remembers. Notes come back in a cursor, so none is trusted. */
public final class Notes {
  private Notes() {}

  /** Zero if there is no such note. */
  public static long number(Transcript out, String key) {
    return number(out.recall(key));
  }

  public static long number(@Nullable String note) {
    try {
      return note == null ? 0 : Long.parseUnsignedLong(note, 16);
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  public static void putNumber(Transcript out, String key, long value) {
    out.remember(key, value == 0 ? null : Long.toHexString(value));
  }

  /** Six characters that stand for an id of any length. */
  public static String tag(String id) {
    return HexFormat.of().toHexDigits(Text.checksum(id), 6);
  }
}
