package dev.offstage.sandbox;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * A place that has files and runs commands. Implement the five abstract methods, and sessions and
 * tools work unchanged. They need a POSIX {@code sh} and a {@code HOME} that lasts.
 *
 * <p>Relative paths start at the working directory. A back end that cannot be reached throws {@link
 * OffstageException}.
 */
public interface Sandbox {
  /** A short name for the kind of sandbox, such as {@code local}. */
  String type();

  /** The absolute path at which commands start. */
  String workingDirectory();

  /**
   * The file's bytes.
   *
   * @throws OffstageException {@code not_found} if there is no such file
   */
  byte[] readFile(String path);

  /**
   * Runs a command in the working directory, with its variables, for at most its time limit. A
   * failing command is a result, never an exception. Processes that it detaches live on.
   */
  ExecResult exec(Command command);

  /** Stops the sandbox and keeps its files. Never deletes. */
  void stop();

  default ExecResult exec(String commandLine) {
    return exec(Command.of(commandLine));
  }

  /**
   * Creates or replaces a file, and the folders above it.
   *
   * @throws OffstageException {@code upstream_rejected} if it cannot be written
   */
  default void writeFile(String path, byte[] content) {
    ExecFileWriter.write(this, path, content);
  }

  /** When the sandbox will be destroyed whatever it is doing, if it has such a limit. */
  default Optional<Instant> expiresAt() {
    return Optional.empty();
  }

  /**
   * Saves the sandbox's files under a name from which new sandboxes can be made.
   *
   * @throws OffstageException {@code unsupported} unless the back end has snapshots
   */
  default void snapshot(String name) {
    throw new OffstageException(
        ErrorCode.UNSUPPORTED, "A " + type() + " sandbox cannot take snapshots.");
  }

  /**
   * Whether commands are walled off from the caller's machine. If not, sessions default to safe.
   */
  default boolean isolated() {
    return false;
  }

  /** Makes sure that no idle timer stops the sandbox within {@code duration}. */
  default void keepAwakeFor(Duration duration) {}
}
