package dev.offstage.internal.util;

import java.util.List;
import java.util.stream.Stream;

/** The {@code exclude} of a diff or a push: patterns as a {@code .gitignore} has them. */
public final class Globs {
  private static final int MAX_COUNT = 100;
  private static final int MAX_BYTES = 4 * Checks.KIB;

  private Globs() {}

  /** The globs in a request, where commas set them apart. */
  public static List<String> split(String text) {
    Checks.size("exclude", Text.utf8Length(text), MAX_BYTES);
    return checked(
        Stream.of(text.split(",", -1)).map(String::strip).filter(glob -> !glob.isEmpty()).toList());
  }

  public static List<String> checked(List<String> globs) {
    Checks.count("exclude", Checks.notNull("exclude", globs).size(), MAX_COUNT);
    for (String glob : globs) {
      if (Checks.line("exclude", glob, MAX_BYTES).contains(",")) {
        throw Checks.invalid("A glob in exclude cannot hold a comma. Write ? in its place.");
      }
    }
    Checks.size("exclude", Text.utf8Length(String.join(",", globs)), MAX_BYTES);
    return List.copyOf(globs);
  }
}
