package dev.offstage.error;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A failed call. Its message names the cause and what to do, and never holds a secret. */
public final class OffstageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;
  private final @Nullable String sessionId;
  private final @Nullable String turnId;

  public OffstageException(ErrorCode code, String detail) {
    this(code, detail, null);
  }

  public OffstageException(ErrorCode code, String detail, @Nullable Throwable cause) {
    this(code, detail, cause, null, null);
  }

  private OffstageException(
      ErrorCode code,
      String detail,
      @Nullable Throwable cause,
      @Nullable String sessionId,
      @Nullable String turnId) {
    super(detail, cause);
    this.code = code;
    this.sessionId = sessionId;
    this.turnId = turnId;
  }

  public ErrorCode code() {
    return code;
  }

  /** The cause and what to do about it. */
  public String detail() {
    return String.valueOf(getMessage());
  }

  /** The session to name when repeating a start that was cut short. */
  public Optional<String> sessionId() {
    return Optional.ofNullable(sessionId);
  }

  /** The turn to name when repeating a start that was cut short. */
  public Optional<String> turnId() {
    return Optional.ofNullable(turnId);
  }

  /** This failure, with the ids that let a repeat carry on where it stopped. */
  public OffstageException withIds(String sessionId, @Nullable String turnId) {
    return new OffstageException(code, detail(), this, sessionId, turnId);
  }
}
