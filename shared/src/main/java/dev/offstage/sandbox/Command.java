package dev.offstage.sandbox;

import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** A shell command line with its variables and time limit. Immutable. */
public final class Command {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

  private final String line;
  private final Map<String, String> env;
  private final Duration timeout;
  private final boolean repeatable;

  private Command(String line, Map<String, String> env, Duration timeout, boolean repeatable) {
    this.line = line;
    this.env = env;
    this.timeout = timeout;
    this.repeatable = repeatable;
  }

  /**
   * A command with no variables of its own and 30 seconds to run.
   *
   * @throws dev.offstage.error.OffstageException {@code invalid_request} if it holds a NUL
   */
  public static Command of(String line) {
    return new Command(Checks.withoutNul("A command", line), Map.of(), DEFAULT_TIMEOUT, false);
  }

  /**
   * Adds a variable. Linux refuses a value of 128 KiB or more.
   *
   * @throws dev.offstage.error.OffstageException {@code invalid_request} if the name is no shell
   *     identifier
   */
  public Command withEnv(String name, String value) {
    return withEnv(Map.of(Checks.notNull("name", name), Checks.notNull("value", value)));
  }

  public Command withEnv(Map<String, String> variables) {
    Checks.notNull("variables", variables)
        .forEach(
            (name, value) -> {
              if (!Shell.isIdentifier(name)) {
                throw Checks.invalid("The name " + Text.quoted(name) + " is no shell identifier.");
              }
              Checks.withoutNul(name, value);
            });
    Map<String, String> all = new HashMap<>(env);
    all.putAll(variables);
    return new Command(line, Map.copyOf(all), timeout, repeatable);
  }

  public Command withTimeout(Duration limit) {
    if (Checks.notNull("limit", limit).isNegative()) {
      throw Checks.invalid("A command's time limit must not be negative.");
    }
    return new Command(line, env, limit, repeatable);
  }

  /** Declares that running this twice does no harm, so a back end may resend it. */
  public Command asRepeatable() {
    return new Command(line, env, timeout, true);
  }

  public String line() {
    return line;
  }

  /** Variables to lay over the sandbox's own. They may hold secrets. */
  public Map<String, String> env() {
    return env;
  }

  public Duration timeout() {
    return timeout;
  }

  public boolean repeatable() {
    return repeatable;
  }
}
