package dev.offstage.internal.schema;

import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the pieces of a model's message that may be its JSON answer. */
final class Candidates {
  private static final int MAX_CANDIDATES = 50;

  /** Each one costs a pass over the rest of the text. */
  private static final int MAX_UNCLOSED = 20;

  private static final Pattern FENCE = Pattern.compile("(?m)^[ \\t]*+(?:```++|~~~++)(.*)$");
  private static final Pattern JSON_FENCE = Pattern.compile("(?i)\\s*+(json[c5]?)?\\s*+");

  /** Group 1 is set where prose is unlikely: an object's first name, or a list's first element. */
  private static final Pattern OPENING =
      Pattern.compile(
          "(\\{\\s*+\"|\\[\\s*+[\"{\\[])|\\{\\s*+}|\\[\\s*+(?:[-\\d\\]]|true|false|null)");

  private static final Pattern CLOSING_SCALAR =
      Pattern.compile(
          "(?:^|\\n|:|\\bis)[ \\t]*+[`*]*+(true|false|null|-?\\d[\\d.eE+-]*?|\"[^\\n\"]*+\")"
              + "[`*]*+\\.?\\z");

  private Candidates() {}

  /** The likeliest first: the whole text, else code fences and then the rest, each from the end. */
  static List<String> in(String message) {
    String text = message.replaceFirst("^\uFEFF", "").strip();
    if (isJson(text)) {
      return List.of(text);
    }
    List<String> found = fenced(text);
    Collections.reverse(found);
    List<String> loose = bracketed(text);
    Collections.reverse(loose);
    found.addAll(loose);
    Matcher scalar = CLOSING_SCALAR.matcher(text.substring(Math.max(0, text.length() - 2000)));
    if (scalar.find()) {
      found.add(scalar.group(1));
    }
    return found.stream().distinct().limit(MAX_CANDIDATES).toList();
  }

  private static List<String> fenced(String text) {
    List<String> bodies = new ArrayList<>();
    Matcher fence = FENCE.matcher(text);
    while (fence.find()) {
      String language = fence.group(1);
      if (language.contains("`")) {
        // Inline code, which closes on its own line.
        continue;
      }
      int start = fence.end();
      boolean closed = fence.find();
      String body = text.substring(start, closed ? fence.start() : text.length()).strip();
      if (JSON_FENCE.matcher(language).matches() && (!language.isBlank() || isJson(body))) {
        bodies.add(body);
      }
      if (!closed) {
        break;
      }
    }
    return bodies;
  }

  /** Outermost objects and lists alone: a part of a broken value is never taken for the whole. */
  private static List<String> bracketed(String text) {
    List<String> spans = new ArrayList<>();
    Matcher opening = OPENING.matcher(text);
    int from = 0;
    int unclosed = 0;
    while (unclosed < MAX_UNCLOSED && opening.find(from)) {
      int end = endOfBrackets(text, opening.start());
      if (end < 0 && opening.group(1) == null) {
        unclosed++;
        from = opening.start() + 1;
      } else {
        from = end < 0 ? text.length() : end;
        spans.add(text.substring(opening.start(), from));
      }
    }
    return spans;
  }

  private static int endOfBrackets(String text, int start) {
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int at = start; at < text.length(); at++) {
      char c = text.charAt(at);
      if (quoted) {
        quoted = escaped || c != '"';
        escaped = !escaped && c == '\\';
      } else if (c == '"') {
        quoted = true;
      } else if (c == '{' || c == '[') {
        depth++;
      } else if ((c == '}' || c == ']') && --depth == 0) {
        return at + 1;
      }
    }
    return -1;
  }

  private static boolean isJson(String text) {
    try {
      Json.parse(text);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
