package dev.offstage.internal.mask;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.zip.InflaterInputStream;

/** The texts in a git patch that could hold a value. */
final class PatchTexts {
  private static final String BASE_85 =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";

  /** A small patch can inflate to gigabytes. */
  private static final int MAX_INFLATED_BYTES = 32 << 20;

  private PatchTexts() {}

  /** The patch; its new lines without their signs, for a value of many lines; its binary parts. */
  static List<String> of(String patch) {
    List<String> texts = new ArrayList<>(List.of(patch));
    StringBuilder newSide = new StringBuilder();
    int room = MAX_INFLATED_BYTES;
    for (Iterator<String> lines = List.of(patch.split("\n", -1)).iterator(); lines.hasNext(); ) {
      String line = lines.next();
      if (line.startsWith("+") || line.startsWith(" ")) {
        newSide.append(line, 1, line.length()).append('\n');
      } else if (line.startsWith("literal ") || line.startsWith("delta ")) {
        byte[] content = inflate(decode(lines), room);
        room -= content.length;
        texts.add(new String(content, UTF_8));
      }
    }
    texts.add(newSide.toString());
    return texts;
  }

  /** Up to an empty line. Each has a letter for its length, then five digits for four bytes. */
  private static byte[] decode(Iterator<String> lines) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (lines.hasNext()) {
      String line = lines.next();
      if (line.isEmpty()) {
        break;
      }
      for (int at = 1; at + 5 <= line.length(); at += 5) {
        int word = 0;
        for (int i = at; i < at + 5; i++) {
          word = word * 85 + BASE_85.indexOf(line.charAt(i));
        }
        // Only the last line is padded, and inflating stops before that.
        for (int shift = 24; shift >= 0; shift -= 8) {
          bytes.write(word >>> shift);
        }
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] inflate(byte[] deflated, int maxBytes) {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(deflated))) {
      return in.readNBytes(maxBytes);
    } catch (IOException notGits) {
      return new byte[0];
    }
  }
}
