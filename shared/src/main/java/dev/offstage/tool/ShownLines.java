package dev.offstage.tool;

import dev.offstage.internal.util.Json;

/** Measures and shortens the lines that read and grep show. */
final class ShownLines {
  private ShownLines() {}

  static String shortened(String line, int maxCharacters) {
    return line.codePointCount(0, line.length()) <= maxCharacters
        ? line
        : line.substring(0, line.offsetByCodePoints(0, maxCharacters)) + " [line cut]";
  }

  static int jsonBytes(String line) {
    return Json.bytes(Json.object().textNode(line)).length;
  }
}
