package dev.offstage.internal.policy.gate;

import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads one word as a POSIX shell would, and refuses every expansion whose result it cannot know.
 */
final class WordReader {
  static final String BREAKS = " \t\n;&|<>()";

  /** Any other variable may hold a key. */
  private static final Set<String> HARMLESS_VARIABLES =
      Set.of("?", "HOME", "PWD", "PATH", "USER", "LOGNAME", "SHELL", "LANG", "TERM", "TMPDIR");

  private static final Pattern VARIABLE = Pattern.compile("\\?|\\w++(?![\\[:])|\\{\\w+\\}");
  private static final Pattern RANGE = Pattern.compile("\\{[^{}]*\\.\\.[^{}]*\\}");
  private static final String GLOB_SYNTAX = "*?[]!^-:";

  private final CommandText in;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder unquoted = new StringBuilder();
  private final StringBuilder shell = new StringBuilder();
  private final StringBuilder toQuote = new StringBuilder();
  private boolean glob;
  private boolean variable;

  private WordReader(CommandText in) {
    this.in = in;
  }

  static Word read(CommandText in) throws Refusal {
    return new WordReader(in).word();
  }

  private Word word() throws Refusal {
    if (in.take("~")) {
      if (!atBreak() && !in.seesAnyOf("/")) {
        throw new Refusal("~ with a name leads outside the working directory");
      }
      variable("HOME");
    }
    while (!atBreak()) {
      char c = in.next();
      switch (c) {
        case '\'' -> singleQuoted();
        case '"' -> doubleQuoted();
        case '\\' -> escaped();
        case '$' -> dollar(" \t\n;|&");
        case '`' -> throw substitution();
        default -> plain(c);
      }
    }
    refuseShellExtensions();
    flush();
    return new Word(text.toString(), shell.isEmpty() ? "''" : shell.toString(), glob, variable);
  }

  private boolean atBreak() {
    return in.atEnd() || in.seesAnyOf(BREAKS);
  }

  private void plain(char c) throws Refusal {
    if (Character.isISOControl(c)) {
      throw new Refusal("it holds a control character outside quotes");
    }
    unquoted.append(c);
    glob |= c == '*' || c == '?' || c == '[';
    // Inside brackets, the letters of a class such as [:alpha:] must stay bare too.
    if (glob && (GLOB_SYNTAX.indexOf(c) >= 0 || (c < 128 && Character.isLetterOrDigit(c)))) {
      flush();
      shell.append(c);
      text.append(c);
    } else {
      literal(c);
    }
  }

  private void singleQuoted() throws Refusal {
    while (!in.take("'")) {
      literal(nextInQuotes());
    }
  }

  private void doubleQuoted() throws Refusal {
    while (!in.take("\"")) {
      char c = nextInQuotes();
      if (c == '`') {
        throw substitution();
      } else if (c == '$') {
        dollar(" \t\n\"");
      } else if (c == '\\' && in.seesAnyOf("$`\"\\\n")) {
        escaped();
      } else {
        literal(c);
      }
    }
  }

  private char nextInQuotes() throws Refusal {
    if (in.atEnd()) {
      throw new Refusal("a quote is never closed");
    }
    return in.next();
  }

  private void escaped() throws Refusal {
    if (in.atEnd()) {
      throw new Refusal("it ends in a backslash");
    }
    if (!in.take("\n")) {
      literal(in.next());
    }
  }

  private void dollar(String plainBefore) throws Refusal {
    if (in.atEnd() || in.seesAnyOf(plainBefore)) {
      literal('$');
      return;
    }
    if (in.seesAnyOf("(")) {
      throw substitution();
    }
    String written = in.take(VARIABLE);
    if (written == null) {
      throw new Refusal("this use of $ is not understood; put it in single quotes if it is text");
    }
    String name = written.replaceAll("[{}]", "");
    if (!HARMLESS_VARIABLES.contains(name)) {
      throw new Refusal("the variable " + Text.quoted(name) + " may hold anything, even a key");
    }
    variable(name);
  }

  private void variable(String name) {
    flush();
    variable = true;
    text.append("${").append(name).append('}');
    shell.append("\"${").append(name).append("}\"");
  }

  private void literal(char c) {
    text.append(c);
    toQuote.append(c);
  }

  private void flush() {
    if (!toQuote.isEmpty()) {
      shell.append(Shell.quote(toQuote.toString()));
      toQuote.setLength(0);
    }
  }

  /** Bash and zsh expand {a,b} and {1..3}, though not git's HEAD@{1}. Zsh expands =name. */
  private void refuseShellExtensions() throws Refusal {
    int open = unquoted.indexOf("{");
    int comma = open < 0 ? -1 : unquoted.indexOf(",", open);
    if ((comma >= 0 && unquoted.indexOf("}", comma) >= 0)
        || (open >= 0 && RANGE.matcher(unquoted).find())) {
      throw new Refusal("brace expansion is not understood; write the words out");
    }
    if (unquoted.indexOf("=") == 0 && text.toString().matches("=[A-Za-z][\\w.-]*")) {
      throw new Refusal("a word that starts with = must be quoted");
    }
  }

  private static Refusal substitution() {
    return new Refusal("command substitution can run anything");
  }
}
