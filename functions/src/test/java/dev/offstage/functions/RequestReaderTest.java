package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.OffstageException;
import dev.offstage.functions.internal.event.RequestReader;
import dev.offstage.functions.internal.event.Unicode;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestReaderTest {
  private static final String TEXT = "{\"prompt\": \"café 日本 😀\"}\r\n";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryUnicodeEncodingWithOrWithoutAMark(String name) {
    Charset charset = Charset.forName(name);

    assertThat(RequestReader.read(TEXT.getBytes(charset))).isEqualTo(json(TEXT));
    assertThat(RequestReader.read(("\uFEFF" + TEXT).getBytes(charset))).isEqualTo(json(TEXT));
  }

  @Test
  void refusesALegacyCodePageRatherThanGuess() {
    assertThatThrownBy(() -> RequestReader.read("{\"a\": \"café\"}".getBytes(ISO_8859_1)))
        .hasMessageContaining("not valid UTF-8 at byte 11");
  }

  @Test
  void readsUtf16ThatTheGatewayTookForUtf8OnlyIfNothingWasLost() {
    String whole = new String("\uFEFF{\"a\": \"cafe\"}".getBytes(UTF_16LE), UTF_8);
    String spoiled = new String("\uFEFF{\"a\": \"café\"}".getBytes(UTF_16LE), UTF_8);

    assertThat(RequestReader.read(Unicode.bytesOf(whole))).isEqualTo(json("{'a': 'cafe'}"));
    assertThatThrownBy(() -> Unicode.bytesOf(spoiled)).hasMessageContaining("Send UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"a": 1, "a": 1}          | "a" is given twice
          {"a": {"b": null, "b": 2}} | "b" is given twice
          {"a": 1} {"a": 2}         | more text after the JSON ends at line 1, column 9
          {"a": 1} x                | more text after
          {"a": "unclosed           | ends too early
          {"events": [[             | ends too early
          {"a": 1,}                 | not valid JSON at line 1
          {"key": sk_live_value}    | not valid JSON at line 1
          {"a": "\\ud83d"}          | half of a surrogate pair
          [{"a": 1}]                | must be a JSON object
          "sk_live_value"           | must be a JSON object
          """)
  void saysWhatIsWrongWithoutQuotingAValue(String text, String words) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(OffstageException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("sk_live");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "events"})
  void nestingStopsAt64(String field) {
    assertThat(read("{\"" + field + "\":" + "[".repeat(63) + "]".repeat(63) + "}").has(field))
        .isTrue();
    assertThatThrownBy(() -> read("{\"" + field + "\":" + "[".repeat(64) + "]".repeat(64) + "}"))
        .hasMessageContaining("more than 64 deep");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \n", "null", "\uFEFF"})
  void nothingIsAnEmptyObject(String text) {
    assertThat(read(text)).isEqualTo(json("{}"));
  }

  @Test
  void aWholeNumberIsOneHoweverItIsWritten() {
    assertThat(read("{\"a\": 5.0, \"b\": 2e5}")).isEqualTo(json("{'a': 5, 'b': 200000}"));
  }

  private static JsonNode read(String text) {
    return RequestReader.read(text.getBytes(UTF_8));
  }
}
