package dev.offstage.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Text;
import java.util.Base64;
import java.util.HexFormat;

/** A place in an index's order: a version, a checksum, and the last session's id in base64. */
final class IndexCursor {
  private static final int PREFIX_LENGTH = 9;

  private IndexCursor() {}

  static String after(String sessionId) {
    return "1"
        + HexFormat.of().toHexDigits(Text.checksum(sessionId))
        + Base64.getUrlEncoder().withoutPadding().encodeToString(sessionId.getBytes(UTF_8));
  }

  static String sessionIn(String cursor) {
    try {
      String encoded = cursor.substring(Math.min(PREFIX_LENGTH, cursor.length()));
      String sessionId = new String(Base64.getUrlDecoder().decode(encoded), UTF_8);
      if (!sessionId.isEmpty() && after(sessionId).equals(cursor)) {
        return sessionId;
      }
    } catch (IllegalArgumentException notBase64) {
      // Refused below, like any other text.
    }
    throw Checks.invalid(
        "cursor is not one that a list of sessions gave. Leave it out to start from the beginning.");
  }
}
