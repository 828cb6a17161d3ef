package dev.offstage.internal.builtin.model;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import okhttp3.Headers;

/** Tells what a model API's error means for the turn, and whether to try again. */
final class ApiErrors {
  /** What an error in a stream would have had as a status, by its type or code. */
  private static final Map<String, Integer> STATUSES =
      Map.of(
          "invalid_request_error", 400,
          "invalid_prompt", 400,
          "invalid_image", 400,
          "authentication_error", 401,
          "invalid_api_key", 401,
          "permission_error", 403,
          "not_found_error", 404,
          "rate_limit_error", 429,
          "rate_limit_exceeded", 429);

  private ApiErrors() {}

  /** {@code keySetting} names the key, for the advice. */
  static ModelException ofResponse(int status, Headers headers, String body, String keySetting) {
    JsonNode error = errorIn(body);
    String words = LineFields.message(error);
    String advice = status == 401 || status == 403 ? " (check " + keySetting + ")" : "";
    String message = "HTTP " + status + advice + ": " + (words.isBlank() ? body : words);
    ModelException judged = judge(status, error, message);
    String shouldRetry = String.valueOf(headers.get("x-should-retry"));
    boolean retry =
        shouldRetry.equals("true") || (judged.retryAfter != null && !shouldRetry.equals("false"));
    return new ModelException(judged.failure, retry ? delayIn(headers) : null);
  }

  /** An error that comes as an event, after the status 200. */
  static ModelException ofEvent(JsonNode error) {
    int byName =
        STATUSES.getOrDefault(text(error, "code"), STATUSES.getOrDefault(text(error, "type"), 500));
    int status = error.path("code").asInt(byName);
    return judge(status, error, ErrorWords.withStatus(LineFields.message(error), status));
  }

  private static ModelException judge(int status, JsonNode error, String message) {
    String code = text(error, "type") + " " + text(error, "code");
    StopReason reason =
        code.contains("policy")
            ? StopReason.REFUSED
            : ErrorWords.reasonIn("HTTP " + status + ": " + code + " " + message);
    TurnFailure failure =
        reason.equals(StopReason.ERROR)
            ? new TurnFailure(reason, message, status == 400 || status == 422)
            : new TurnFailure(reason, message);
    boolean passes = status == 408 || status == 409 || status == 429 || status >= 500;
    // An account with no money left gets a 429 too.
    boolean retry = passes && !failure.rejected() && !code.contains("insufficient_quota");
    return new ModelException(failure, retry ? Duration.ZERO : null);
  }

  private static Duration delayIn(Headers headers) {
    String millis = String.valueOf(headers.get("retry-after-ms"));
    String after = String.valueOf(headers.get("Retry-After"));
    String number = "[0-9]{1,12}(\\.[0-9]{1,9})?";
    if (millis.matches(number)) {
      return Duration.ofMillis((long) Double.parseDouble(millis));
    }
    if (after.matches(number)) {
      return Duration.ofMillis((long) (Double.parseDouble(after) * 1000));
    }
    Instant date = headers.getInstant("Retry-After");
    return date == null ? Duration.ZERO : Duration.between(Instant.now(), date);
  }

  private static JsonNode errorIn(String body) {
    try {
      return Json.parse(body).path("error");
    } catch (IOException e) {
      return Json.object().missingNode();
    }
  }
}
