package dev.offstage.internal.util;

import java.util.regex.Pattern;

/** The two rules that keep text from becoming shell code. */
public final class Shell {
  private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private Shell() {}

  /** One word that every POSIX shell reads back as exactly {@code text}. */
  public static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  public static boolean isIdentifier(String name) {
    return IDENTIFIER.matcher(name).matches();
  }
}
