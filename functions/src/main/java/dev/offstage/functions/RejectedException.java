package dev.offstage.functions;

import dev.offstage.internal.route.Problem;

/**
 * A direct call that would fail again as it is. The message is a {@link Problem} as JSON. State
 * machines match this class by its full name, so it never moves.
 */
public final class RejectedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  RejectedException(String problemJson) {
    // Lambda would send a cause and a stack trace to the caller.
    super(problemJson, null, false, false);
  }
}
