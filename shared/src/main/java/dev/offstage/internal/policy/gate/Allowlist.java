package dev.offstage.internal.policy.gate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The prefixes that may run, and the rule that judges the rest of each command. */
final class Allowlist {
  static final List<String> DEFAULT =
      List.of(
          "ls",
          "cat",
          "echo",
          "pwd",
          "which",
          "find",
          "head",
          "tail",
          "wc",
          "git log",
          "git status",
          "git diff");

  static final Rule ECHO = words -> words.stream().filter(Word::glob).toList();

  private static final Map<String, Rule> PROGRAMS =
      Map.of(
          "ls", ReaderRule.LS,
          "cat", ReaderRule.CAT,
          "echo", ECHO,
          "pwd", ReaderRule.PWD,
          "which", ReaderRule.WHICH,
          "find", new FindRule(),
          "head", ReaderRule.HEAD,
          "tail", ReaderRule.TAIL,
          "wc", ReaderRule.WC);

  /** A rule, and the words that it is to judge. */
  record Match(Rule rule, List<Word> arguments) {}

  private final List<List<String>> prefixes;

  Allowlist(List<List<String>> prefixes) {
    this.prefixes = prefixes;
  }

  List<String> names() {
    return prefixes.stream().map(prefix -> String.join(" ", prefix)).distinct().toList();
  }

  /**
   * The longest prefix decides. A program that we know keeps its rule for whatever follows, unless
   * the prefix itself breaks that rule: then the caller has asked for more.
   */
  Optional<Match> match(List<Word> words) {
    int allowed =
        prefixes.stream()
            .filter(prefix -> begins(words, prefix))
            .mapToInt(List::size)
            .max()
            .orElse(0);
    if (allowed == 0) {
      return Optional.empty();
    }
    boolean git = words.get(0).is("git");
    Rule known = git ? gitRule(words) : PROGRAMS.get(words.get(0).text());
    int named = git ? 2 : 1;
    int from = Math.max(allowed, named);
    if (known != null && accepts(known, words.subList(named, from))) {
      // The prefix's own words are left out, since its paths may lie outside. An option at its end
      // stays, since it may take the next word for its value.
      int first = words.get(from - 1).isOption() ? from - 1 : from;
      return Optional.of(new Match(known, words.subList(first, words.size())));
    }
    Rule added = git ? new AddedGitRule() : new AddedRule();
    return Optional.of(new Match(added, words.subList(allowed, words.size())));
  }

  private static @Nullable Rule gitRule(List<Word> words) {
    String command = words.size() > 1 ? words.get(1).text() : "";
    GitOptions options = GitOptions.BY_COMMAND.get(command);
    return options == null ? null : new GitRule(command, options);
  }

  private static boolean accepts(Rule rule, List<Word> arguments) {
    try {
      rule.paths(arguments);
      return true;
    } catch (Refusal refusal) {
      return false;
    }
  }

  private static boolean begins(List<Word> words, List<String> prefix) {
    for (int i = 0; i < prefix.size(); i++) {
      if (i == words.size() || !words.get(i).is(prefix.get(i))) {
        return false;
      }
    }
    return true;
  }
}
