package dev.offstage.internal.policy.gate;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Splits a command into its parts. It knows lists, pipes and harmless redirects, and no more. */
final class Parser {
  private static final Pattern JOINER = Pattern.compile("&&|\\|\\||\\||;|\n");
  private static final Pattern REDIRECT = Pattern.compile("&>>?|\\d*+[<>][<>&|]?");
  private static final Pattern COMMENT = Pattern.compile("#[^\n]*");
  private static final String END = "\n";

  private final CommandText in;

  private Parser(String command) {
    in = new CommandText(command);
  }

  static List<Part> parse(String command) throws Refusal {
    return new Parser(command).parts();
  }

  private List<Part> parts() throws Refusal {
    List<Part> parts = new ArrayList<>();
    boolean needsMore = false;
    for (skipEmptyLines(); needsMore || !in.atEnd(); skipEmptyLines()) {
      Part part = part();
      parts.add(part);
      needsMore = !part.joiner().equals(END);
    }
    return parts;
  }

  private Part part() throws Refusal {
    List<Word> words = new ArrayList<>();
    List<String> redirects = new ArrayList<>();
    List<Word> inputs = new ArrayList<>();
    // To a POSIX shell, what follows &>/dev/null is another command.
    boolean closed = false;
    String joiner;
    for (skipBlanks(); (joiner = in.take(JOINER)) == null && !in.atEnd(); skipBlanks()) {
      String operator = in.take(REDIRECT);
      if (operator != null) {
        redirects.add(redirect(operator, inputs));
        closed |= operator.startsWith("&");
      } else if (closed) {
        throw new Refusal("shells disagree about words after &>");
      } else {
        words.add(word());
      }
    }
    if (words.isEmpty()) {
      throw new Refusal("an operator or a redirect has no command to go with it");
    }
    return new Part(words, redirects, inputs, joiner == null || joiner.equals(";") ? END : joiner);
  }

  private String redirect(String operator, List<Word> inputs) throws Refusal {
    if (operator.endsWith("<<")) {
      throw new Refusal("here-documents are not understood");
    }
    skipBlanks();
    Word target = word();
    if (operator.matches("[12]?>>?") && target.is("/dev/null")) {
      return operator + "/dev/null";
    }
    if (operator.startsWith("&") && target.is("/dev/null")) {
      return ">/dev/null 2>&1";
    }
    if (operator.matches("[12]?>&") && (target.is("1") || target.is("2"))) {
      return operator + target.text();
    }
    if (!operator.matches("0?<")) {
      throw new Refusal("output may be redirected only to /dev/null, &1 or &2");
    }
    // Bash opens a connection for /dev/tcp/HOST/PORT.
    if (!target.isLiteral() || target.text().matches("(?s)/dev/(tcp|udp)/.*")) {
      throw new Refusal("input may be redirected only from a file that is named in full");
    }
    inputs.add(target);
    return "<" + target.shell();
  }

  private Word word() throws Refusal {
    if (in.seesAnyOf("()")) {
      throw new Refusal("subshells, functions and process substitution are not understood");
    }
    if (in.seesAnyOf("&")) {
      throw new Refusal("nothing may run in the background");
    }
    if (in.atEnd() || in.seesAnyOf(WordReader.BREAKS)) {
      throw new Refusal("a redirect has no target");
    }
    return WordReader.read(in);
  }

  private void skipBlanks() {
    while (in.take(" ") || in.take("\t") || in.take("\\\n")) {
      // Taking was all there was to do.
    }
    in.take(COMMENT);
  }

  private void skipEmptyLines() {
    do {
      skipBlanks();
    } while (in.take("\n"));
  }
}
