package dev.offstage.error;

import java.util.Locale;

/** Why a call failed. Callers branch on these, so none is ever renamed. */
public enum ErrorCode {
  INVALID_REQUEST(400),
  UNAUTHORIZED(401),
  SESSION_NOT_FOUND(404),
  TURN_NOT_FOUND(404),
  NOT_FOUND(404),
  TURN_RUNNING(409),
  CONFLICT(409),
  SESSION_CORRUPT(409),
  SANDBOX_GONE(410),
  TOO_LARGE(413),
  UNSUPPORTED(422),
  UPSTREAM_REJECTED(502),
  SANDBOX_NOT_READY(503),
  UPSTREAM_UNAVAILABLE(503);

  private final int status;

  ErrorCode(int status) {
    this.status = status;
  }

  /** The HTTP status that goes with this code. */
  public int status() {
    return status;
  }

  /** Whether the same request may succeed if it is sent again. */
  public boolean retryable() {
    return status == 503;
  }

  /** The name in a problem document, such as {@code turn_running}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
