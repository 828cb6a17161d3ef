package dev.offstage.internal;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** A process's settings, where an empty value means unset. */
public final class Environment {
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
    return Path.of(get("HOME").orElseGet(() -> System.getProperty("user.home")));
  }

  /** Where local state is kept. */
  public Path offstageHome() {
    return get("OFFSTAGE_HOME")
        .map(Path::of)
        .orElseGet(() -> userHome().resolve(".offstage"))
        .toAbsolutePath()
        .normalize();
  }
}
