package dev.offstage.internal.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** Measures, cuts and encodes text without splitting a character. */
public final class Text {
  private static final int MAX_JSON_BYTES_PER_CHAR = 6;

  private Text() {}

  /** The end of the longest run from {@code start} that JSON writes in {@code maxBytes}. */
  public static int endWithinJsonBytes(String text, int start, int maxBytes) {
    if (text.length() - start <= maxBytes / MAX_JSON_BYTES_PER_CHAR) {
      return text.length();
    }
    int end = start;
    for (int used = 0; end < text.length(); ) {
      int point = text.codePointAt(end);
      used += jsonBytes(point);
      if (used > maxBytes) {
        break;
      }
      end += Character.charCount(point);
    }
    return end;
  }

  /** The longest beginning of {@code text} that JSON writes in {@code maxBytes}. */
  public static String cut(String text, int maxBytes) {
    return text.substring(0, endWithinJsonBytes(text, 0, maxBytes));
  }

  /** A caller's value, made short enough to show in an error message. */
  public static String quoted(String value) {
    String shown = cut(value, 100);
    return Json.text(Json.object().textNode(shown.equals(value) ? value : shown + "..."));
  }

  /** At most what Jackson writes: it escapes both halves of a surrogate pair. */
  private static int jsonBytes(int point) {
    if (point == '"' || point == '\\' || point == '\n' || point == '\t' || point == '\r') {
      return 2;
    }
    if (point > 0xFFFF) {
      return 12;
    }
    if (point < 0x20 || Character.isSurrogate((char) point)) {
      return 6;
    }
    return point < 0x80 ? 1 : point < 0x800 ? 2 : 3;
  }

  /** The bytes that JSON writes between the quotes, at most. */
  public static int jsonLength(String text) {
    int length = 0;
    for (int at = 0; at < text.length(); ) {
      int point = text.codePointAt(at);
      length += jsonBytes(point);
      at += Character.charCount(point);
    }
    return length;
  }

  /** The end of some UTF-8 text, without the half of a character at which it may begin. */
  public static String fromTail(byte[] bytes) {
    int from = 0;
    while (from < Math.min(3, bytes.length) && (bytes[from] & 0xC0) == 0x80) {
      from++;
    }
    return new String(bytes, from, bytes.length - from, UTF_8);
  }

  /** Catches accidents, not adversaries. */
  public static int checksum(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return (int) crc.getValue();
  }

  public static int utf8Length(String text) {
    return text.getBytes(UTF_8).length;
  }

  public static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  /** The first 128 bits of the text's SHA-256, in hex. */
  public static String fingerprint(String text) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
