package dev.offstage.tool;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes what the grep tool is given as POSIX extended regular expressions. */
final class Patterns {
  /** An escape, a bracket expression, an anchor, or the start of one of Perl's groups. */
  private static final Pattern REGEX_TOKEN =
      Pattern.compile("(?s)\\\\.|\\[\\^?+\\]?+(?:\\[:\\w+:\\]|[^\\]])*+\\]|[$^]|\\(\\?:?");

  private static final Pattern GLOB_TOKEN =
      Pattern.compile("(?s)\\*\\*/|\\*\\*|\\[[!^]?+\\]?+[^\\]]*+\\]|\\\\?.");

  private Patterns() {}

  /** Makes the anchors look past a byte-order mark and a CR, and gives {@code \d} its meaning. */
  static String forLines(String regex) {
    return REGEX_TOKEN
        .matcher(regex)
        .replaceAll(
            token ->
                Matcher.quoteReplacement(
                    switch (token.group()) {
                      case "^" -> "^(\uFEFF)?";
                      case "$" -> "\r?$";
                      case "(?:" -> "(";
                      case "\\d" -> "[0-9]";
                      case "\\D" -> "[^0-9]";
                      case "\\t" -> "\t";
                      default -> token.group();
                    }));
  }

  /** GNU grep takes {@code (?i)} or {@code (?=x)} for something else, and finds nothing. */
  static boolean hasPerlGroup(String regex) {
    return REGEX_TOKEN.matcher(regex).results().anyMatch(token -> token.group().equals("(?"));
  }

  /** Matches the paths that end in {@code glob}, or every path if it is empty. */
  static String forPaths(String glob) {
    if (glob.isEmpty()) {
      return ".";
    }
    // Some search tools read this as "all but", and finding nothing would mislead.
    if (glob.startsWith("!")) {
      throw Input.invalid("glob cannot leave files out with !. Name the files to search.");
    }
    StringBuilder regex = new StringBuilder("(^|/)");
    int depth = 0;
    for (Matcher tokens = GLOB_TOKEN.matcher(glob); tokens.find(); ) {
      String token = tokens.group();
      if (token.equals("{")) {
        depth++;
        regex.append('(');
      } else if (depth > 0 && token.equals("}")) {
        depth--;
        regex.append(')');
      } else {
        regex.append(depth > 0 && token.equals(",") ? "|" : globToken(token));
      }
    }
    if (depth > 0) {
      throw Input.invalid("glob has a { with no }.");
    }
    return regex.append('$').toString();
  }

  private static String globToken(String token) {
    return switch (token) {
      case "**/" -> "(.*/)?";
      case "**" -> ".*";
      case "*" -> "[^/]*";
      case "?" -> "[^/]";
      default ->
          token.length() > 2 && token.startsWith("[")
              ? token.replaceFirst("^\\[!", "[^")
              : token.replaceFirst("^\\\\(?=.)", "").replaceAll("[\\\\.\\[(){+*?^$|]", "\\\\$0");
    };
  }
}
