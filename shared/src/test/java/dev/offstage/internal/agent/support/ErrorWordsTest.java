package dev.offstage.internal.agent.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.StopReason;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorWordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          unexpected status 401 Unauthorized: see your billing page        | unauthorized
          [API Error: API key not valid. Please pass a valid API key.]     | unauthorized
          Not logged in · Please run /login                                | unauthorized
          403 {"error":{"message":"No."}}                                  | unauthorized
          OpenAI API error (429): Later.                                   | rate_limited
          403 Quota exceeded for this API key                              | rate_limited
          Request too large for this model: rate limit of 6000 a minute    | rate_limited
          You've hit your weekly limit · resets 3pm                        | rate_limited
          This model's maximum context length is 128000 tokens.            | context_full
          API Error: 413 No.                                               | context_full
          Input exceeds the maximum length of 1048576 characters.          | context_full
          Incomplete response returned, reason: max_output_tokens          | output_limit
          Invalid prompt: it was flagged as violating our usage policy     | refused
          The model stopped with: PROHIBITED_CONTENT.                      | refused
          400 max_tokens: 64000 > 8192, which is the most allowed          | error
          Connection refused                                               | error
          write failed: Disk quota exceeded                                | error
          TypeError at main.js:401:13                                      | error
          """)
  void aFailuresKindIsToldFromItsWords(String words, String reason) {
    assertThat(ErrorWords.reasonIn(words).wireName()).isEqualTo(reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "error: Error Configuration value not found: ANTHROPIC_API_KEY.",
        "Please set an Auth method in your settings.json"
      })
  void aMissingKeyIsToldFromStderr(String words) {
    assertThat(ErrorWords.reasonNotToBegin(words)).isEqualTo(StopReason.UNAUTHORIZED);
  }

  @ParameterizedTest
  @CsvSource({
    "HTTP 529: Busy, true",
    "Network error: could not connect, true",
    "stream disconnected before completion, true",
    "HTTP 400: The connection named in the image is invalid, false",
    "messages.3: tool_use ids were found without tool_result blocks, false"
  })
  void anOutageIsToldFromARejection(String words, boolean outage) {
    assertThat(ErrorWords.isOutage(words)).isEqualTo(outage);
  }
}
