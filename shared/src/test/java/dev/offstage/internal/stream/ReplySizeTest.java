package dev.offstage.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplySizeTest {
  @Test
  void everyCharacterIsCountedAsItIsWritten() {
    for (int c = 0; c <= Character.MAX_VALUE; c++) {
      assertCountedAsWritten(TextNode.valueOf(String.valueOf((char) c)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "[]",
        "[[], {}, null, true, false, \"\"]",
        "[0, -12, 9007199254740993, 123456789012345678901234567890]",
        "[0.1, -0.0, 1e21, 2e-7, 1e999, -1e999]",
        "{\"a\\\"b\": {\"é\": [\"😀\", \"\\\\\"]}, \"\": 1}"
      })
  void everyKindOfValueIsCountedAsItIsWritten(String json) throws IOException {
    assertCountedAsWritten(Json.parse(json));
  }

  private static void assertCountedAsWritten(JsonNode value) {
    String body = Json.text(value);
    int written = Json.bytes(TextNode.valueOf(body)).length - "''".length();
    assertThat(ReplySize.of(value)).as(body).isEqualTo(written);
  }
}
