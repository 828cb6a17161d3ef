package dev.offstage.internal.util;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** A process's settings, where an empty value means unset. */
public final class Environment {
  private static final char LOST = 0xFFFD;

  private final Map<String, String> variables;

  public Environment(Map<String, String> variables) {
    this.variables = Map.copyOf(variables);
  }

  public static Environment system() {
    return new Environment(System.getenv());
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(variables.get(name)).filter(value -> !value.isEmpty());
  }

  /** The user's home folder: {@code HOME}, as other programs have it, before the JVM's own idea. */
  public Path userHome() {
    return Path.of(intact("HOME", get("HOME").orElseGet(() -> System.getProperty("user.home"))));
  }

  /** Where local state is kept. */
  public Path offstageHome() {
    return get("OFFSTAGE_HOME")
        .map(Environment::stateFolder)
        .orElseGet(() -> userHome().resolve(".offstage"))
        .toAbsolutePath()
        .normalize();
  }

  private static Path stateFolder(String value) {
    Path folder = Path.of(intact("OFFSTAGE_HOME", value));
    if (!folder.isAbsolute()) {
      intact("The current folder", System.getProperty("user.dir"));
    }
    return folder;
  }

  /** A JVM replaces the bytes that its locale cannot read, and would then use another folder. */
  private static String intact(String what, String path) {
    if (path.indexOf(LOST) >= 0) {
      throw Checks.invalid(
          what + " has characters that Java cannot read in this locale. Set LC_ALL=C.UTF-8.");
    }
    return path;
  }
}
