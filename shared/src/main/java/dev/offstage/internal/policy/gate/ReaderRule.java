package dev.offstage.internal.policy.gate;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A program that only reads the files it is given. Long options count only when written in full,
 * since GNU's programs also take any unambiguous beginning of one.
 */
record ReaderRule(String program, Pattern shortOptions, Set<String> longOptions) implements Rule {
  private static final String ANY_LETTERS = "-[A-Za-z0-9+.-]+";

  /** Not -L or --dereference, which follow links out of the folder. */
  static final Rule LS =
      of(
          "ls",
          "-[^L]+",
          """
          --all --almost-all --author --block-size --classify --color --directory --escape
          --file-type --format --full-time --group-directories-first --hide --human-readable
          --ignore --ignore-backups --indicator-style --inode --literal --no-group
          --numeric-uid-gid --quote-name --quoting-style --recursive --reverse --si --size --sort
          --time --time-style --width --zero""");

  static final Rule CAT =
      of(
          "cat",
          ANY_LETTERS,
          """
          --number --number-nonblank --show-all --show-ends --show-nonprinting --show-tabs
          --squeeze-blank""");

  static final Rule HEAD =
      of("head", ANY_LETTERS, "--bytes --lines --quiet --silent --verbose --zero-terminated");

  static final Rule TAIL =
      of(
          "tail",
          ANY_LETTERS,
          "--bytes --follow --lines --quiet --silent --verbose --zero-terminated");

  /** Not --files0-from, which takes its paths from a file. */
  static final Rule WC =
      of("wc", ANY_LETTERS, "--bytes --chars --lines --max-line-length --total --words");

  static final Rule PWD = of("pwd", "-[LP]+", "");
  static final Rule WHICH = of("which", "-[as]+", "--all");

  private static Rule of(String program, String shortOptions, String longOptions) {
    return new ReaderRule(
        program, Pattern.compile(shortOptions), Rule.names(longOptions + " --help --version"));
  }

  @Override
  public List<Word> paths(List<Word> arguments) throws Refusal {
    for (Word word : arguments.subList(0, Rule.endOfOptions(arguments))) {
      if (word.isOption() && !word.is("--") && !isKnown(word)) {
        throw Refusal.ofOption(program, word.text());
      }
    }
    // Options too: to BSD's programs, everything after the first file is a file.
    return arguments;
  }

  private boolean isKnown(Word option) {
    return option.text().startsWith("--")
        ? longOptions.contains(option.optionName())
        : shortOptions.matcher(option.text()).matches();
  }
}
