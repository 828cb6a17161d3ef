package dev.offstage.internal.policy.gate;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a command as a shell would, judges every part, and blocks what it does not understand. */
public final class Gate {
  private static final int MAX_COMMAND_BYTES = 16 * 1024;

  /** What is made of a command must fit in one variable. */
  private static final int MAX_SCRIPT_BYTES = 120 * 1024;

  private static final Rule ADDED = new AddedRule();
  private static final Rule ECHO = words -> words.stream().filter(Word::glob).toList();

  private static final List<Entry> DEFAULTS =
      List.of(
          new Entry(List.of("ls"), ReaderRule.LS),
          new Entry(List.of("cat"), ReaderRule.CAT),
          new Entry(List.of("echo"), ECHO),
          new Entry(List.of("pwd"), ReaderRule.PWD),
          new Entry(List.of("which"), ReaderRule.WHICH),
          new Entry(List.of("find"), new FindRule()),
          new Entry(List.of("head"), ReaderRule.HEAD),
          new Entry(List.of("tail"), ReaderRule.TAIL),
          new Entry(List.of("wc"), ReaderRule.WC),
          new Entry(List.of("git", "log"), new GitRule("log")),
          new Entry(List.of("git", "status"), new GitRule("status")),
          new Entry(List.of("git", "diff"), new GitRule("diff")));

  private static final Set<String> IDLE_GIT_OPTIONS =
      Rule.names("--no-pager --no-optional-locks -P");

  /** These only read, so they can do without the repository's config and its real index. */
  private static final Set<String> READING_GIT =
      Rule.names("blame cat-file diff grep log ls-files ls-tree rev-list shortlog show status");

  private record Entry(List<String> prefix, Rule rule) {
    boolean begins(List<Word> words) {
      for (int i = 0; i < prefix.size(); i++) {
        if (i == words.size() || !words.get(i).is(prefix.get(i))) {
          return false;
        }
      }
      return true;
    }
  }

  private final List<Entry> entries = new ArrayList<>(DEFAULTS);

  /**
   * The default allowlist, and the given prefixes.
   *
   * @throws OffstageException {@code invalid_request} if a prefix is not just plain words
   */
  public Gate(List<String> allow) {
    for (String text : allow) {
      List<String> prefix = prefix(text);
      entries.add(
          new Entry(prefix, prefix.equals(List.of("git", "show")) ? new GitRule("show") : ADDED));
    }
  }

  /** What runs without approval, such as {@code ls} and {@code git log}. */
  public List<String> allowlist() {
    return entries.stream().map(entry -> String.join(" ", entry.prefix())).distinct().toList();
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
    // The longest prefix decides. Among equals that is the first, so a default keeps its rule.
    Entry entry =
        entries.stream()
            .filter(candidate -> candidate.begins(words))
            .max(Comparator.comparingInt(candidate -> candidate.prefix().size()))
            .orElseThrow(() -> unlisted(words));
    List<Word> arguments = words.subList(entry.prefix().size(), words.size());
    if (!entry.rule().equals(ECHO)) {
      for (Word word : arguments) {
        requireKnowable(word);
      }
    }
    return entry.rule().paths(arguments);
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
    String rest =
        words.stream().skip(1).map(word -> " " + word.shell()).collect(Collectors.joining());
    if (!words.get(0).is("git")) {
      return words.get(0).shell() + rest;
    }
    boolean reads = words.size() > 1 && READING_GIT.contains(words.get(1).text());
    return (reads ? "reading_git" : "git -c core.fsmonitor= -c core.hooksPath=/dev/null") + rest;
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
