package dev.offstage.internal.schema;

import dev.offstage.internal.util.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A schema's regular expression, run by Java's engine within an {@link Allowance}. An engine that
 * never backtracks would need no bound, but has no lookahead, which generated schemas often use.
 */
final class BoundedPattern {
  /**
   * Matches nothing, but asks the text for its length. It goes wherever a pattern could otherwise
   * branch or loop without looking at the text, and so without being counted.
   */
  private static final String TICK = "(?=)";

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)(?<set>\\[(?:\\\\.|[^\\]\\\\])*+])"
              + "|(?<empty>[$^]|\\\\[bBAzZG]|\\\\[1-9]\\d*+|\\\\k<\\w++>)"
              + "|(?<opening>\\||\\((?:\\?(?:[:=!]|<[=!]|<\\w++>|[ims-]++[:)]))?)"
              + "|(?<repeat>(?:[*+?]|\\{\\d++(?:,\\d*+)?})\\??)"
              + "|\\\\[pP]\\{[^}]*+}|\\\\u\\{\\p{XDigit}++}|\\\\?.");

  private static final Pattern IN_SET = Pattern.compile("(?s)\\\\(.)|([\\[&])");

  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\(?:u\\{|[pP]\\{\\w{3,}}|.)");
  private static final String SPACES = "\\s\\p{Z}\\x{FEFF}";

  private final String source;
  private final Pattern pattern;

  BoundedPattern(String source) {
    this.source = source;
    try {
      pattern = Pattern.compile(translate(source));
    } catch (PatternSyntaxException e) {
      throw new UnusableSchemaException(
          "the pattern " + Text.quoted(source) + " is not valid: " + e.getDescription() + ".");
    }
  }

  /** The same pattern as Java's engine must be given it. */
  String translated() {
    return pattern.pattern();
  }

  /** Whether it matches anywhere in the text, which is found at {@code place} in the answer. */
  boolean isFoundIn(String text, String place, Allowance allowance) {
    try {
      return pattern.matcher(new CountedText(text, allowance)).useTransparentBounds(true).find();
    } catch (UnusableSchemaException | StackOverflowError e) {
      throw new UnusableSchemaException(
          "the pattern " + Text.quoted(source) + " backtracks too much on " + place + ".");
    }
  }

  /**
   * Mends the places where ECMAScript's syntax, which schemas use, means something else to Java.
   */
  private static String translate(String source) {
    StringBuilder java = new StringBuilder();
    boolean repeatable = false;
    for (Matcher token = TOKEN.matcher(source); token.find(); ) {
      String text = token.group();
      if ((token.group("repeat") != null && !repeatable) || text.equals("\\Q")) {
        throw new PatternSyntaxException("Unexpected " + text, source, token.start());
      }
      repeatable = token.group("repeat") == null && token.group("opening") == null;
      if (token.group("set") != null) {
        java.append(translateSet(text));
      } else if (token.group("empty") != null) {
        // Java's $ also matches before a last newline.
        java.append("(?:" + TICK + (text.equals("$") ? "\\z" : text) + ")");
      } else if (token.group("opening") != null) {
        java.append(text).append(TICK);
      } else {
        java.append(text.equals("{") ? "\\{" : text);
      }
    }
    return ESCAPE
        .matcher(java)
        .replaceAll(e -> Matcher.quoteReplacement(translateEscape(e.group())));
  }

  private static String translateEscape(String escape) {
    return switch (escape) {
      case "\\s" -> "[" + SPACES + "]";
      case "\\S" -> "[^" + SPACES + "]";
      case "\\u{" -> "\\x{";
      // A property's long name, as in \p{Letter}.
      default -> escape.replace("p{", "p{Is").replace("P{", "P{Is");
    };
  }

  private static String translateSet(String set) {
    return switch (set) {
      case "[]" -> "[^\\s\\S]";
      case "[^]" -> "[\\s\\S]";
      // To Java, [ opens a set within the set, and && intersects two.
      default -> "[" + IN_SET.matcher(set.substring(1)).replaceAll("\\\\$1$2");
    };
  }

  private record CountedText(String text, Allowance allowance) implements CharSequence {
    @Override
    public int length() {
      allowance.spend(1);
      return text.length();
    }

    @Override
    public char charAt(int index) {
      allowance.spend(1);
      return text.charAt(index);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
