package dev.offstage.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.util.Text;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** A launch's files end to end, so that they travel in its own request or in one upload. */
final class Bundle {
  /** As base64, a piece stays under Linux's 128 KiB for one variable. */
  private static final int PIECE_BYTES = 90 * 1024;

  /** As base64, all pieces stay well under macOS's 1 MiB for all variables together. */
  private static final int MAX_INLINE_BYTES = 512 * 1024;

  private static final Pattern PLAIN_PATH = Pattern.compile("[\\w.-]+(/[\\w.-]+)*");

  private final ByteArrayOutputStream content = new ByteArrayOutputStream();
  private final StringBuilder listing = new StringBuilder();

  void add(String folder, Map<String, String> files) {
    files.forEach(
        (path, text) -> {
          if (!PLAIN_PATH.matcher(path).matches()) {
            throw new IllegalArgumentException("A launch file needs a plain name: " + path);
          }
          byte[] bytes = text.getBytes(UTF_8);
          content.writeBytes(bytes);
          listing.append(bytes.length + " " + folder + "/" + path + " ");
        });
  }

  boolean needsUpload() {
    return content.size() > MAX_INLINE_BYTES;
  }

  byte[] bytes() {
    return content.toByteArray();
  }

  /** The listing, and the content itself unless it {@link #needsUpload}. */
  Map<String, String> values() {
    Map<String, String> values = new HashMap<>();
    byte[] inline = needsUpload() ? new byte[0] : bytes();
    int pieces = 0;
    for (int from = 0; from < inline.length; from += PIECE_BYTES) {
      byte[] piece = Arrays.copyOfRange(inline, from, Math.min(inline.length, from + PIECE_BYTES));
      values.put("IN_PIECE_" + pieces++, Text.base64(piece));
    }
    values.put("IN_PIECES", Integer.toString(pieces));
    values.put("IN_FILES", listing.toString());
    return values;
  }
}
