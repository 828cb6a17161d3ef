package dev.offstage.internal.policy.gate;

/**
 * One word of a command.
 *
 * @param text the word without its quotes; globs and variables stand as they were written
 * @param shell the word as safe shell code
 * @param glob whether the shell may replace it with file names
 * @param variable whether it holds a variable or a {@code ~}
 */
record Word(String text, String shell, boolean glob, boolean variable) {
  boolean isLiteral() {
    return !glob && !variable;
  }

  boolean is(String literal) {
    return isLiteral() && text.equals(literal);
  }

  boolean isOption() {
    return text.length() > 1 && text.startsWith("-");
  }

  /** For {@code --name=value}, {@code --name}. */
  String optionName() {
    int equals = text.indexOf('=');
    return equals < 0 ? text : text.substring(0, equals);
  }
}
