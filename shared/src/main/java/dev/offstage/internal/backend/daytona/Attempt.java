package dev.offstage.internal.backend.daytona;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import java.time.Duration;
import java.util.regex.Pattern;

/** How one request to Daytona ended. */
sealed interface Attempt<T> {
  /** The value, or else this failure as the end of an attempt to {@code action}. */
  default T orElseThrow(String action) {
    if (this instanceof Ok<T> ok) {
      return ok.value();
    }
    throw ((Failed<T>) this).toException(action);
  }

  record Ok<T>(T value) implements Attempt<T> {}

  /**
   * A refusal, or no reply at all.
   *
   * @param status the HTTP status, or one of the constants here if there was none
   * @param words the cause, short and free of the key
   * @param retryAfter how long the server asked us to stay away
   * @param fromDaemon whether it has the form of the sandbox's own answer, and not the proxy's
   */
  record Failed<T>(int status, String words, Duration retryAfter, boolean fromDaemon)
      implements Attempt<T> {
    static final int NOT_SENT = 0;
    static final int REPLY_LOST = 1;
    static final int NO_REPLY_IN_TIME = 2;

    /**
     * Causes that last until someone acts. Daytona gives passing faults the same statuses, and we
     * check what we send, so words that are not known here count as passing.
     */
    private static final Pattern LASTING =
        Pattern.compile(
            "(?i)limit exceeded|quota|already exists|allow.?list|failed to start"
                + "|(snapshot|region|target|secret)s?\\b[^:]* (not found|is inactive|is not active|is not available in)");

    /** No reply came. */
    static <T> Failed<T> unanswered(int status, String words) {
      return new Failed<>(status, words, Duration.ZERO, false);
    }

    /** Whether the same request is sure to be refused again. */
    boolean certain() {
      return status == 401
          || status == 403
          || status == 413
          || (!passing() && LASTING.matcher(words).find());
    }

    /** Whether Daytona may have done what was asked all the same. */
    boolean ambiguous() {
      return status == REPLY_LOST || status == NO_REPLY_IN_TIME || status == 408 || status >= 500;
    }

    /** Whether the status alone says that the same request may fare better later. */
    boolean passing() {
      return ambiguous() || status == NOT_SENT || status == 429;
    }

    /** This failure as the end of an attempt to {@code action}, such as "create a sandbox". */
    OffstageException toException(String action) {
      return certain() ? rejected(action) : unavailable(action);
    }

    OffstageException rejected(String action) {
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
