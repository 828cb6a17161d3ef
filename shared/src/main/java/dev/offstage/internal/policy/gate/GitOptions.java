package dev.offstage.internal.policy.gate;

import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The options of a git command that are known to only read. A long one counts only when written in
 * full, and also with "no-" in front.
 *
 * @param letters flags, then perhaps a letter whose value follows it
 */
record GitOptions(Pattern letters, Set<String> names) {
  /** Git's parser for revisions and diffs serves many commands. */
  private static final String REVISIONS =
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
          verbose walk-reflogs word-diff word-diff-regex ws-error-highlight""";

  /** Never -O, which reads a file. */
  private static final String DIFF_LETTERS =
      "-[0-9abcghimpqrstuvwzDEFPRW]*+([nlBCGILMSUX].*)?|-u(no|normal|all)";

  private static final GitOptions LOG = of(DIFF_LETTERS, REVISIONS);

  private static final GitOptions TREES =
      of(DIFF_LETTERS, REVISIONS + " always combined-all-paths commit-id");

  private static final GitOptions REV_LIST =
      of(
          DIFF_LETTERS,
          REVISIONS
              + " bisect bisect-all bisect-vars commit-header disk-usage header object-names objects objects-edge timestamp unpacked");

  private static final GitOptions SHORTLOG =
      of("-[0-9ceinsEFP]*+(w.*)?", REVISIONS + " email group numbered");

  /** Not -S, --contents or --ignore-revs-file, which read a file. */
  private static final GitOptions BLAME =
      of(
          "-[bcefhlnpstw]*+([CLM].*)?",
          REVISIONS
              + " color-by-age color-lines ignore-rev incremental line-porcelain progress show-email show-name show-number show-stats");

  /** Not -O, which starts a program, nor --no-index or --untracked, which would reach our state. */
  private static final GitOptions GREP =
      of(
          "-[0-9achilnopqrvwzEFGHILPW]*+([emABC].*)?|-f",
          """
          after-context all-match and basic-regexp before-context break cached color column context
          count extended-regexp files-with-matches files-without-match fixed-strings full-name
          function-context heading ignore-case invert-match line-number max-count max-depth
          name-only no-textconv not null only-matching or perl-regexp quiet recursive show-function
          text threads word-regexp""");

  private static final GitOptions LS_FILES =
      of(
          "-[cdfikmostuvz]*+(x.*)?",
          """
          abbrev cached debug deduplicate deleted directory empty-directory eol error-unmatch exclude
          exclude-standard format full-name ignored killed modified others resolve-undo sparse stage
          unmerged with-tree""");

  private static final GitOptions LS_TREE =
      of("-[dlrtz]+", "abbrev format full-name full-tree long name-only name-status object-only");

  private static final GitOptions CAT_FILE =
      of(
          "-[epstzZ]+",
          "allow-unknown-type batch batch-all-objects batch-check buffer mailmap unordered use-mailmap");

  /** The commands that only read, so they can do without the repository's config and real index. */
  static final Map<String, GitOptions> BY_COMMAND =
      Map.ofEntries(
          Map.entry("blame", BLAME),
          Map.entry("cat-file", CAT_FILE),
          Map.entry("diff", LOG),
          Map.entry("diff-tree", TREES),
          Map.entry("grep", GREP),
          Map.entry("log", LOG),
          Map.entry("ls-files", LS_FILES),
          Map.entry("ls-tree", LS_TREE),
          Map.entry("rev-list", REV_LIST),
          Map.entry("shortlog", SHORTLOG),
          Map.entry("show", LOG),
          Map.entry("status", LOG));

  /** The other values of these options run git in a submodule, or merge again. */
  private static final Pattern HARMLESS_VALUES =
      Pattern.compile(
          "--ignore-submodules(=all|=dirty)?|--submodule(=short|=log)?"
              + "|--diff-merges=(off|none|first-parent|1|separate|combined|dense-combined|c|cc)");

  /** These placeholders start gpg. */
  private static final Pattern SIGNATURE =
      Pattern.compile("(?s)--(format|pretty|group)=.*%[-+ ]?G.*");

  private static GitOptions of(String letters, String names) {
    return new GitOptions(Pattern.compile(letters, Pattern.DOTALL), Rule.names(names));
  }

  boolean has(Word option) {
    if (!option.text().startsWith("--")) {
      return letters.matcher(option.text()).matches();
    }
    String name = option.optionName().substring("--".length());
    boolean listed = names.contains(name) || names.contains(name.replaceFirst("^no-", ""));
    return (listed && !SIGNATURE.matcher(option.text()).matches())
        || HARMLESS_VALUES.matcher(option.text()).matches();
  }
}
