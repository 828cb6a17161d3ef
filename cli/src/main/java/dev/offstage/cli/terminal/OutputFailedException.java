package dev.offstage.cli.terminal;

import java.io.IOException;

/** Standard output can take no more. */
public final class OutputFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  OutputFailedException(IOException cause) {
    super(cause.getMessage(), cause);
  }

  /** Whether the reader has merely gone, as {@code head} does. */
  public boolean isClosedPipe() {
    return String.valueOf(getMessage()).contains("Broken pipe");
  }
}
