package dev.offstage.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EscapeFilterTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "\033[2J",
        "\033[1;31m",
        "\033[?1049h",
        "\033]0;title\007",
        "\033]52;c;aGk=\033\\",
        "\033P+q544e\033\\",
        "\033_note\033\\",
        "\033(0",
        "\033c",
        "\u009b31m",
        "\u009d0;title\u009c",
        "\b\b\007\000\177\u0085",
        "\r"
      })
  void dropsASequenceWhereverItIsSplit(String sequence) {
    String text = "before" + sequence + "after";
    for (int cut = 0; cut <= text.length(); cut++) {
      EscapeFilter filter = new EscapeFilter();
      assertThat(filter.filter(text.substring(0, cut)) + filter.filter(text.substring(cut)))
          .isEqualTo("beforeafter");
    }
  }

  @Test
  void keepsProseWhereverItIsSplit() {
    String text = "a\tb\r\nc\né 日本 😀 [31m ]0; \\";
    for (int cut = 0; cut <= text.length(); cut++) {
      EscapeFilter filter = new EscapeFilter();
      String first = filter.filter(text.substring(0, cut));
      assertThat(first + filter.filter(text.substring(cut))).isEqualTo(text);
      assertThat(new String(first.getBytes(UTF_8), UTF_8)).as("whole characters").isEqualTo(first);
    }
  }

  @Test
  void aStringThatIsNeverClosedCostsAtMostItsLine() {
    assertThat(new EscapeFilter().filter("a\033]0;open\nb")).isEqualTo("a\nb");
    assertThat(new EscapeFilter().filter("\033]" + "x".repeat(5000) + "end")).endsWith("xend");
  }

  @Test
  void noMixtureOfPiecesLetsAControlThrough() {
    String alphabet = "\033\033[]P\\\007\r\n\b;0m a\u009b\u009c\u009d\u0090\177";
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      EscapeFilter filter = new EscapeFilter();
      StringBuilder shown = new StringBuilder();
      for (int i = 0; i < 30; i++) {
        shown.append(
            filter.filter(String.valueOf(alphabet.charAt(random.nextInt(alphabet.length())))));
      }
      assertThat(shown.toString()).matches("(\\P{Cc}|\r?\n)*");
    }
  }
}
