package dev.offstage.sandbox;

/**
 * How a command ended.
 *
 * @param output stdout and stderr together, as UTF-8 text; it may be lost after a timeout
 */
public record ExecResult(int exitCode, String output, boolean timedOut) {
  public ExecResult(int exitCode, String output) {
    this(exitCode, output, false);
  }

  /** A command that was killed at its time limit, with the exit code that `timeout` would give. */
  public static ExecResult timeout(String output) {
    return new ExecResult(124, output, true);
  }

  public boolean succeeded() {
    return exitCode == 0;
  }
}
