package dev.offstage.internal.policy.gate;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a command as a shell would, judges every part, and blocks what it does not understand. */
public final class Gate {
  private static final int MAX_COMMAND_BYTES = 16 * 1024;

  /** What is made of a command must fit in one variable. */
  private static final int MAX_SCRIPT_BYTES = 120 * 1024;

  private static final Set<String> IDLE_GIT_OPTIONS =
      Rule.names("--no-pager --no-optional-locks -P");

  /**
   * Given two paths, of which one is not in its repository, git diff compares them as folders. It
   * counts from the first word that is no option, so these defaults make that more than two.
   */
  private static final String NEVER_TWO_PATHS = " --src-prefix a/ --dst-prefix b/";

  private final Allowlist allowlist;

  /**
   * The default allowlist, and the given prefixes.
   *
   * @throws OffstageException {@code invalid_request} if a prefix is not just plain words
   */
  public Gate(List<String> allow) {
    this(Stream.concat(Allowlist.DEFAULT.stream(), allow.stream()));
  }

  private Gate(Stream<String> prefixes) {
    this.allowlist = new Allowlist(prefixes.map(Gate::prefix).toList());
  }

  /** The given prefixes, and no others. */
  public static Gate only(List<String> allow) {
    return new Gate(allow.stream());
  }

  /** What runs without approval, such as {@code ls} and {@code git log}. */
  public List<String> allowlist() {
    return allowlist.names();
  }

  /** Judges the text alone. Where its paths lead, only the sandbox can say. */
  public Verdict judge(String command) {
    try {
      requireShort(command, MAX_COMMAND_BYTES);
      StringBuilder script = new StringBuilder();
      Set<String> checks = new LinkedHashSet<>();
      for (Part part : Parser.parse(command)) {
        List<Word> words = withoutIdleGitOptions(part.words());
        for (Word path : paths(words)) {
          checks.add(check(path));
        }
        part.inputs().forEach(path -> checks.add(check(path)));
        script.append(call(words));
        part.redirects().forEach(redirect -> script.append(' ').append(redirect));
        script.append(' ').append(part.joiner());
      }
      return new Verdict.Allowed(
          requireShort(script.toString(), MAX_SCRIPT_BYTES),
          requireShort(String.join("\n", checks), MAX_SCRIPT_BYTES));
    } catch (Refusal refusal) {
      return new Verdict.Blocked(refusal.reason());
    }
  }

  private List<Word> paths(List<Word> words) throws Refusal {
    Allowlist.Match match = allowlist.match(words).orElseThrow(() -> unlisted(words));
    if (!match.rule().equals(Allowlist.ECHO)) {
      for (Word word : match.arguments()) {
        requireKnowable(word);
      }
    }
    return match.rule().paths(match.arguments());
  }

  private static void requireKnowable(Word word) throws Refusal {
    if (word.variable() && !word.text().matches("\\$\\{PWD\\}[^$]*")) {
      throw new Refusal("a variable or ~ can lead outside the working directory");
    }
    // Such a glob could match a file named like another option, or hide that it is one.
    if (word.glob()
        && word.text().startsWith("-")
        && word.optionName().matches("(?s).*[*?\\[].*")) {
      throw new Refusal("an option holds a wildcard outside quotes");
    }
  }

  private static Refusal unlisted(List<Word> words) {
    String name = words.get(0).text();
    if (name.equals("git") && words.size() > 1) {
      name += " " + words.get(1).text();
    }
    String hint = name.equals("cd") ? " (commands start in the working directory)" : "";
    return new Refusal(Text.quoted(name) + " is not on the allowlist" + hint);
  }

  private static String check(Word path) {
    return (path.glob() ? "check_glob " + Shell.quote(path.text()) + " " : "check_paths ")
        + path.shell();
  }

  private static List<Word> withoutIdleGitOptions(List<Word> words) {
    List<Word> kept = new ArrayList<>(words);
    while (kept.get(0).is("git")
        && kept.size() > 2
        && IDLE_GIT_OPTIONS.contains(kept.get(1).text())) {
      kept.remove(1);
    }
    return kept;
  }

  private static String call(List<Word> words) {
    if (!words.get(0).is("git")) {
      return words.get(0).shell() + rest(words, 1);
    }
    if (words.size() == 1 || !GitOptions.BY_COMMAND.containsKey(words.get(1).text())) {
      return "git -c core.fsmonitor= -c core.hooksPath=/dev/null" + rest(words, 1);
    }
    String defaults = words.get(1).is("diff") ? NEVER_TWO_PATHS : "";
    return "reading_git " + words.get(1).shell() + defaults + rest(words, 2);
  }

  private static String rest(List<Word> words, int from) {
    return words.stream().skip(from).map(word -> " " + word.shell()).collect(Collectors.joining());
  }

  private static String requireShort(String text, int maxBytes) throws Refusal {
    if (Text.utf8Length(text) > maxBytes) {
      throw new Refusal("it is too long to judge");
    }
    return text;
  }

  private static List<String> prefix(String text) {
    try {
      List<Part> parts = Parser.parse(text);
      if (parts.size() != 1
          || !parts.get(0).redirects().isEmpty()
          || !parts.get(0).words().stream().allMatch(Word::isLiteral)
          || parts.get(0).words().get(0).text().matches("(?s)|\\w+=.*")) {
        throw new Refusal("it may hold no operator, redirect, wildcard or variable");
      }
      return withoutIdleGitOptions(parts.get(0).words()).stream().map(Word::text).toList();
    } catch (Refusal refusal) {
      throw new OffstageException(
          ErrorCode.INVALID_REQUEST,
          "allow entry %s must be the first words of a command, such as \"npm test\": %s."
              .formatted(Text.quoted(text), refusal.reason()),
          refusal);
    }
  }
}
