package dev.offstage.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.util.Json;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/** Decodes and shortens the lines of one reply of read or grep, and notes what that did to them. */
final class ShownLines {
  /** The likeliest code page of a file that is not UTF-8. It has all of Latin-1's letters. */
  static final Charset LEGACY = Charset.forName("windows-1252");

  /** UTF-8 cannot give half of a surrogate pair, so one of those can stand for a stray byte. */
  private static final int STRAY_BYTES = 0xDC00;

  private final int maxCharacters;
  private boolean cut;
  private boolean guessed;

  ShownLines(int maxCharacters) {
    this.maxCharacters = maxCharacters;
  }

  /** Text for {@link #show}, in which each byte that is not UTF-8 is kept. */
  static String decode(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (STRAY_BYTES | (in.get() & 0xFF)));
    }
    return out.flip().toString();
  }

  String show(String line) {
    StringBuilder shown = new StringBuilder();
    for (int point : line.codePoints().limit(maxCharacters).toArray()) {
      if ((point & ~0xFF) == STRAY_BYTES) {
        shown.append(new String(new byte[] {(byte) point}, LEGACY));
        guessed = true;
      } else {
        shown.appendCodePoint(point);
      }
    }
    if (shown.length() == line.length()) {
      return shown.toString();
    }
    cut = true;
    return shown + " [line cut]";
  }

  /** Whether a line was cut. */
  boolean wasCut() {
    return cut;
  }

  /** Whether a line was not UTF-8. */
  boolean wasGuessed() {
    return guessed;
  }

  static int jsonBytes(String line) {
    return Json.bytes(Json.object().textNode(line)).length;
  }
}
