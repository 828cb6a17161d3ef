package dev.offstage.internal.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.route.Problem;
import java.time.Duration;
import java.util.stream.Stream;

/**
 * What came of one attempt.
 *
 * @param body the reply, or a problem document
 * @param retryAfter how long the server asked to be left alone
 * @param replyLost whether the request may have been carried out although it failed
 */
public record Delivery(int status, ObjectNode body, Duration retryAfter, boolean replyLost) {
  static Delivery of(int status, ObjectNode body) {
    return new Delivery(status, body, Duration.ZERO, false);
  }

  static Delivery failed(OffstageException failure, Duration retryAfter, boolean replyLost) {
    return new Delivery(
        failure.code().status(), Problem.of(failure).toJson(), retryAfter, replyLost);
  }

  boolean succeeded() {
    return status / 100 == 2;
  }

  /** A code that this version does not know, such as a deployment's own bug, keeps its detail. */
  OffstageException toException() {
    ErrorCode code =
        Stream.of(ErrorCode.values())
            .filter(known -> known.wireName().equals(body.path("code").asText()))
            .findFirst()
            .orElse(
                body.path("retryable").asBoolean()
                    ? ErrorCode.UPSTREAM_UNAVAILABLE
                    : ErrorCode.UPSTREAM_REJECTED);
    return new OffstageException(code, body.path("detail").asText());
  }
}
