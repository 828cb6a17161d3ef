package dev.offstage.internal.route;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A failed call, as callers see it. The ids are there when a start should be repeated with them.
 */
public record Problem(
    int status,
    String code,
    String detail,
    boolean retryable,
    @Nullable String sessionId,
    @Nullable String turnId) {

  private static final String CONTENT_TYPE = "application/problem+json";
  private static final String RETRY_AFTER_SECONDS = "2";

  /** Step Functions cuts a cause at 32,768 characters, which would break the JSON in it. */
  private static final int MAX_DETAIL_BYTES = 8 * 1024;

  public static Problem of(ErrorCode code, String detail) {
    return of(new OffstageException(code, detail));
  }

  public static Problem of(OffstageException failure) {
    ErrorCode code = failure.code();
    return new Problem(
        code.status(),
        code.wireName(),
        Text.cut(failure.detail(), MAX_DETAIL_BYTES),
        code.retryable(),
        failure.sessionId().orElse(null),
        failure.turnId().orElse(null));
  }

  /** A fault of our own. Its message is left out, since nobody has checked it for secrets. */
  public static Problem unexpected(Throwable failure) {
    String detail =
        "Offstage failed with an unexpected "
            + failure.getClass().getName()
            + ". Please report it, with this call's line from the function's log.";
    return new Problem(500, "internal_error", detail, false, null, null);
  }

  /** The headers that go with {@link #toJson} over HTTP. */
  public Map<String, String> headers() {
    return retryable
        ? Map.of("Content-Type", CONTENT_TYPE, "Retry-After", RETRY_AFTER_SECONDS)
        : Map.of("Content-Type", CONTENT_TYPE);
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("status", status).put("code", code).put("detail", detail);
    Json.putIfPresent(json.put("retryable", retryable), "sessionId", sessionId);
    return Json.putIfPresent(json, "turnId", turnId);
  }
}
