package dev.offstage.functions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/**
 * What a caller got, whichever shape it came in.
 *
 * @param status for a direct call, 200 or the status in the exception that it threw
 * @param size of the function's whole reply, as Lambda counts it
 * @param thrown null unless a direct call failed
 */
record Answer(int status, JsonNode headers, JsonNode body, int size, RuntimeException thrown) {
  String text(String field) {
    return body.path(field).asText();
  }

  List<JsonNode> events() {
    return body.path("events").valueStream().toList();
  }

  Answer succeeded() {
    assertThat(status).as("%s", body).isBetween(200, 204);
    return this;
  }

  Answer isProblem(int status, String code, String... words) {
    assertThat(this.status + " " + text("code")).as("%.500s", body).isEqualTo(status + " " + code);
    assertThat(body.path("status").asInt()).isEqualTo(status);
    assertThat(body.path("retryable").asBoolean()).isEqualTo(status == 503);
    for (String word : words) {
      assertThat(text("detail")).contains(word);
    }
    if (thrown == null) {
      assertThat(headers.path("Content-Type").asText()).isEqualTo("application/problem+json");
      assertThat(headers.has("Retry-After")).isEqualTo(status == 503);
    } else {
      assertThat(thrown.getClass().getName())
          .isEqualTo(
              "dev.offstage.functions." + (status == 503 ? "Retryable" : "Rejected") + "Exception");
    }
    return this;
  }

  Answer isInvalid(String... words) {
    return isProblem(400, "invalid_request", words);
  }

  Answer isTooLarge(String... words) {
    return isProblem(413, "too_large", words);
  }
}
