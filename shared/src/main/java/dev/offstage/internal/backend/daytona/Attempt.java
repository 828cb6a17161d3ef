package dev.offstage.internal.backend.daytona;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import java.time.Duration;

/** How one request to Daytona ended. */
sealed interface Attempt<T> {
  record Ok<T>(T value) implements Attempt<T> {}

  /**
   * A refusal, or no reply at all.
   *
   * @param status the HTTP status, or one of the constants here if there was none
   * @param words the cause, short and free of the key
   * @param retryAfter how long the server asked us to stay away
   */
  record Failed<T>(int status, String words, Duration retryAfter) implements Attempt<T> {
    static final int NOT_SENT = 0;
    static final int REPLY_LOST = 1;
    static final int NO_REPLY_IN_TIME = 2;

    /** Whether Daytona may have done what was asked all the same. */
    boolean ambiguous() {
      return status == REPLY_LOST || status == NO_REPLY_IN_TIME || status == 408 || status >= 500;
    }

    /** Whether the same request may fare better later. */
    boolean passing() {
      return ambiguous() || status == NOT_SENT || status == 429;
    }

    /** This failure as the end of an attempt to {@code action}, such as "create a sandbox". */
    OffstageException toException(String action) {
      if (passing()) {
        return unavailable(action);
      }
      String advice =
          switch (status) {
            case 401 -> " Check DAYTONA_API_KEY.";
            case 403 -> " Check the permissions of DAYTONA_API_KEY.";
            default ->
                words.contains("limit exceeded") ? " Delete sandboxes or raise the quota." : "";
          };
      return new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "Daytona refused to " + action + " (" + this + ")." + advice);
    }

    OffstageException unavailable(String action) {
      return new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "Daytona could not " + action + " in time (" + this + "). Try again.");
    }

    @Override
    public String toString() {
      return status < 100 ? words : "HTTP " + status + (words.isEmpty() ? "" : ": " + words);
    }
  }
}
