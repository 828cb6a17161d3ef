package dev.offstage.cli.terminal;

import java.util.HexFormat;

/** Makes control characters visible, for text that must be shown whole. */
public final class Escapes {
  private Escapes() {}

  /** One line that hides nothing: no breaks, no controls, no invisible or reordering marks. */
  public static String label(String text) {
    StringBuilder shown = new StringBuilder();
    for (int point : text.codePoints().toArray()) {
      shown.append(isHidden(point) ? escape(point) : Character.toString(point));
    }
    return shown.toString();
  }

  /** Like {@link #label}, but with its line breaks and tabs. */
  public static String block(String text) {
    StringBuilder shown = new StringBuilder();
    for (int point : text.codePoints().toArray()) {
      boolean layout = point == '\n' || point == '\t';
      shown.append(isHidden(point) && !layout ? escape(point) : Character.toString(point));
    }
    return shown.toString();
  }

  /** The same JSON value, with escapes for the controls that JSON allows in a string. */
  public static String json(String json) {
    StringBuilder shown = new StringBuilder(json.length());
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if ((c >= 0x7F && c <= 0x9F)
          || (c >= 0x202A && c <= 0x202E)
          || (c >= 0x2066 && c <= 0x2069)) {
        shown.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        shown.append(c);
      }
    }
    return shown.toString();
  }

  private static boolean isHidden(int point) {
    return switch (Character.getType(point)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          true;
      default -> false;
    };
  }

  private static String escape(int point) {
    return switch (point) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u{" + Integer.toHexString(point) + "}";
    };
  }
}
