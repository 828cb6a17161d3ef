package dev.offstage.functions;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;

/** The two ways in which a request can be at fault before the core sees it. */
final class Refusals {
  private Refusals() {}

  static OffstageException invalid(String detail) {
    return new OffstageException(ErrorCode.INVALID_REQUEST, detail);
  }

  static OffstageException bodyTooLarge() {
    return new OffstageException(
        ErrorCode.TOO_LARGE,
        "The request is larger than 4 MiB. Put large inputs in a repository or in the sandbox,"
            + " and name them in the prompt.");
  }
}
