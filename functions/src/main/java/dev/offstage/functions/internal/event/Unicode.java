package dev.offstage.functions.internal.event;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.util.Checks;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Turns a JSON document's bytes into text, and refuses what could only be guessed at. */
public final class Unicode {
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final String REPLACED = "\uFFFD";

  private Unicode() {}

  /** Reads UTF-8, UTF-16 or UTF-32, with a byte-order mark or without. */
  static CharBuffer decode(byte[] json) {
    Charset charset = charsetOf(json);
    ByteBuffer bytes = ByteBuffer.wrap(json);
    try {
      CharBuffer text = charset.newDecoder().decode(bytes);
      return text.hasRemaining() && text.get(0) == BYTE_ORDER_MARK ? text.position(1) : text;
    } catch (CharacterCodingException e) {
      throw Checks.invalid(
          "The request is not valid "
              + charset.name()
              + " at byte "
              + (bytes.position() + 1)
              + ". It may be in a legacy code page such as Windows-1252: send it as UTF-8.");
    }
  }

  /**
   * The bytes behind a body that API Gateway has already read as UTF-8. Of UTF-16 that spoils the
   * byte-order mark, which can be spared, and most characters past ASCII, which cannot.
   */
  public static byte[] bytesOf(String body) {
    if (body.indexOf('\0') < 0) {
      return body.getBytes(UTF_8);
    }
    String unmarked = body.startsWith(REPLACED + REPLACED) ? body.substring(2) : body;
    if (unmarked.contains(REPLACED)) {
      throw Checks.invalid(
          "The body is not UTF-8, and API Gateway lost characters by reading it so. Send UTF-8.");
    }
    return unmarked.getBytes(UTF_8);
  }

  /** Whether every surrogate has its other half, without which text has no UTF-8 form. */
  static boolean isWellFormed(String text) {
    for (int at = 0; at < text.length(); at++) {
      char unit = text.charAt(at);
      if (Character.isSurrogate(unit)) {
        at++;
        if (at == text.length() || !Character.isSurrogatePair(unit, text.charAt(at))) {
          return false;
        }
      }
    }
    return true;
  }

  /** JSON begins with an ASCII character, so its zero bytes tell the encoding if no mark does. */
  private static Charset charsetOf(byte[] json) {
    if (json.length < 4) {
      return UTF_8;
    }
    int first = ByteBuffer.wrap(json).getInt();
    if (first >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    }
    if ((first & 0xFFFF) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (first >>> 16 == 0xFEFF || json[0] == 0) {
      return UTF_16BE;
    }
    return first >>> 16 == 0xFFFE || json[1] == 0 ? UTF_16LE : UTF_8;
  }
}
