package dev.offstage.internal.policy.gate;

import dev.offstage.internal.util.Shell;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The arguments of a git command that only reads. */
record GitRule(String subcommand, GitOptions options) implements Rule {
  /** The next word is a pattern, which may look like a path. */
  private static final Set<String> SEARCHES = Rule.names("-G -L -S --author --committer --grep");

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
      if (i < end && word.isOption() && !word.is("--") && !options.has(word)) {
        throw Refusal.ofOption("git " + subcommand, word.text());
      }
      // Only git diff would open such a word if it turned out to be a path after all.
      boolean pattern =
          !subcommand.equals("diff") && i > 0 && SEARCHES.contains(arguments.get(i - 1).text());
      if (maybePaths || word.glob() || !(word.isOption() || pattern)) {
        requireNoParent(word);
        paths.add(word);
        addPathWithin(word, paths);
      }
    }
    return paths;
  }

  /** Git compares whole folders, our state included, if a path so much as passes outside. */
  private void requireNoParent(Word word) throws Refusal {
    if (subcommand.equals("diff") && List.of(word.text().split("/", -1)).contains("..")) {
      throw new Refusal("git diff takes a path with .. for one outside the working directory");
    }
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
