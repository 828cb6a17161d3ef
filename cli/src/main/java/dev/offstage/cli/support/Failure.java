package dev.offstage.cli.support;

import dev.offstage.error.OffstageException;
import java.util.function.Supplier;

/** Ends a command with a message for the user and an exit code. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int exitCode;

  private Failure(int exitCode, String message) {
    super(message, null, false, false);
    this.exitCode = exitCode;
  }

  public static Failure of(String message) {
    return new Failure(ExitCodes.FAILED, message);
  }

  public static Failure badUsage(String message) {
    return new Failure(ExitCodes.BAD_USAGE, message);
  }

  /** Runs the core's own checks on values from the command line, where a refusal is bad usage. */
  public static <T> T checkingUsage(Supplier<T> checks) {
    try {
      return checks.get();
    } catch (OffstageException e) {
      throw badUsage(Wording.withFlags(e.detail()));
    }
  }

  public int exitCode() {
    return exitCode;
  }
}
