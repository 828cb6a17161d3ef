package dev.offstage.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Json;
import org.junit.jupiter.api.Test;

class EscapesTest {
  private static final String RIGHT_TO_LEFT = Character.toString(0x202E);

  @Test
  void aLabelIsOneLineThatHidesNothing() {
    assertThat(
            Escapes.label(
                "ls\r\nrm\t\033[8m\u009b" + RIGHT_TO_LEFT + Character.toString(0xE0041) + " é😀"))
        .isEqualTo("ls\\r\\nrm\\t\\u{1b}[8m\\u{9b}\\u{202e}\\u{e0041} é😀");
  }

  @Test
  void aBlockKeepsItsLinesAndTabs() {
    assertThat(Escapes.block("a\n\tb\r\033")).isEqualTo("a\n\tb\\r\\u{1b}");
  }

  @Test
  void jsonKeepsItsValueWithNoControlInIt() throws Exception {
    JsonNode value = Json.object().put("text", "\033\177\u009b\\" + RIGHT_TO_LEFT + "é");

    String line = Escapes.json(Json.text(value));

    assertThat(line).matches("[ -~é]+");
    assertThat(Json.parse(line)).isEqualTo(value);
  }
}
