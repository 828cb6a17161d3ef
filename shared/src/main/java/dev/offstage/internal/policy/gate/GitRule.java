package dev.offstage.internal.policy.gate;

import dev.offstage.internal.util.Shell;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The arguments of {@code git log}, {@code git diff} or {@code git status}. */
record GitRule(String subcommand) implements Rule {
  /** Each also counts with "no-" in front. */
  private static final Set<String> LONG_OPTIONS =
      Rule.names(
          """
          abbrev abbrev-commit after ahead-behind all all-match ancestry-path anchored author
          author-date-order basic-regexp before binary boundary branch branches break-rewrites
          cached cc check cherry cherry-mark cherry-pick children color color-moved color-moved-ws
          color-words column committer compact-summary count cumulative date date-order decorate
          decorate-refs decorate-refs-exclude default-prefix dense diff-algorithm diff-filter
          dirstat dirstat-by-file dst-prefix encoding exclude exit-code expand-tabs extended-regexp
          find-copies find-copies-harder find-object find-renames first-parent fixed-strings follow
          format full-diff full-history full-index function-context glob graph grep histogram
          ignore-all-space ignore-blank-lines ignore-cr-at-eol ignore-matching-lines
          ignore-space-at-eol ignore-space-change ignored indent-heuristic inter-hunk-context
          invert-grep irreversible-delete left-only left-right line-prefix log-size long mailmap
          max-count max-parents merge merge-base merges min-parents minimal name-only name-status
          no-diff-merges no-ext-diff no-prefix no-show-signature no-textconv no-walk not notes null
          numstat oneline ours parents patch patch-with-raw patch-with-stat patience perl-regexp
          pickaxe-all pickaxe-regex porcelain pretty quiet raw reflog regexp-ignore-case relative
          relative-date remotes renames reverse right-only root short shortstat show-notes
          show-pulls show-stash simplify-by-decoration simplify-merges since since-as-filter skip
          source sparse src-prefix staged stat stat-count stat-graph-width stat-name-width
          stat-width summary tags text theirs topo-order unified until untracked-files use-mailmap
          verbose walk-reflogs word-diff word-diff-regex ws-error-highlight""");

  /** The other values of these options run git in a submodule, or merge again. */
  private static final Pattern HARMLESS_VALUES =
      Pattern.compile(
          "--ignore-submodules(=all|=dirty)?|--submodule(=short|=log)?"
              + "|--diff-merges=(off|none|first-parent|1|separate|combined|dense-combined|c|cc)");

  /** Flags, then perhaps a letter whose value follows it. Never -O, which reads a file. */
  private static final Pattern SHORT_OPTIONS =
      Pattern.compile("(?s)-[0-9abcghimpqrstuvwzDEFPRW]*+([nlBCGILMSUX].*)?|-u(no|normal|all)");

  /** The next word is a pattern, which may look like a path. */
  private static final Set<String> SEARCHES = Rule.names("-G -L -S --author --committer --grep");

  /** These placeholders start gpg. */
  private static final Pattern SIGNATURE = Pattern.compile("(?s)--(format|pretty)=.*%[-+ ]?G.*");

  private static final Pattern EXCLUSION =
      Pattern.compile("^:([!^]|\\((exclude|glob|icase|,)++\\))");

  @Override
  public List<Word> paths(List<Word> arguments) throws Refusal {
    List<Word> paths = new ArrayList<>();
    int end = Rule.endOfOptions(arguments);
    boolean maybePaths = false;
    for (int i = 0; i < arguments.size(); i++) {
      Word word = arguments.get(i);
      maybePaths |= word.is("--");
      if (i < end && word.isOption() && !word.is("--") && !isKnown(word)) {
        throw Refusal.ofOption("git " + subcommand, word.text());
      }
      // Only git diff would open such a word if it turned out to be a path after all.
      boolean pattern =
          !subcommand.equals("diff") && i > 0 && SEARCHES.contains(arguments.get(i - 1).text());
      if (maybePaths || word.glob() || !(word.isOption() || pattern)) {
        paths.add(word);
        addPathWithin(word, paths);
      }
    }
    return paths;
  }

  private static boolean isKnown(Word option) {
    if (!option.text().startsWith("--")) {
      return SHORT_OPTIONS.matcher(option.text()).matches();
    }
    String name = option.optionName().substring("--".length());
    boolean listed =
        LONG_OPTIONS.contains(name) || LONG_OPTIONS.contains(name.replaceFirst("^no-", ""));
    return (listed && !SIGNATURE.matcher(option.text()).matches())
        || HARMLESS_VALUES.matcher(option.text()).matches();
  }

  /** The path in {@code HEAD:../file} or {@code :!../file}. */
  private static void addPathWithin(Word word, List<Word> paths) throws Refusal {
    String text = EXCLUSION.matcher(word.text()).replaceFirst("");
    if (text.startsWith(":/") || text.startsWith(":(")) {
      throw new Refusal("this kind of pathspec can lead outside the working directory");
    }
    String path = text.substring(text.indexOf(':') + 1);
    if (!path.equals(word.text())) {
      paths.add(new Word(path, Shell.quote(path), false, false));
    }
  }
}
