package dev.offstage.functions.internal.event;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;

/** How a request can be at fault before it is read. */
public final class Refusals {
  private Refusals() {}

  public static OffstageException bodyTooLarge() {
    return new OffstageException(
        ErrorCode.TOO_LARGE,
        "The request is larger than 4 MiB. Put large inputs in a repository or in the sandbox,"
            + " and name them in the prompt.");
  }
}
