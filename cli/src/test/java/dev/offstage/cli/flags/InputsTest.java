package dev.offstage.cli.flags;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputsTest {
  private static final String PROMPT = "Café 日本 😀\r\n";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aPromptArrivesTheSameWithAByteOrderMarkAndWithout(String name) {
    Charset charset = Charset.forName(name);

    assertThat(read(("\uFEFF" + PROMPT).getBytes(charset))).isEqualTo(PROMPT);
    assertThat(read(PROMPT.getBytes(charset))).isEqualTo(PROMPT);
    assertThat(read("\uFEFF日本".getBytes(charset))).isEqualTo("日本");
  }

  @Test
  void aMarkThatCameIntoAnArgumentIsDroppedToo() {
    assertThat(Inputs.text(with(new byte[0]), "\uFEFFhi", "The prompt")).isEqualTo("hi");
  }

  @Test
  void theLimitIsOnTheTextAndNotOnItsEncoding() {
    String longest = "a".repeat(1 << 20);

    assertThat(read(("\uFEFF" + longest).getBytes(UTF_16LE))).isEqualTo(longest);
    assertThatThrownBy(() -> read((longest + "a").getBytes(UTF_16LE)))
        .hasMessageContaining("1 MiB");
  }

  @Test
  void brokenOrEmptyTextIsRefused() {
    assertThatThrownBy(() -> read(new byte[] {-1, -2, 'a'})).hasMessageContaining("not UTF-16LE");
    assertThatThrownBy(() -> read(new byte[] {'a', -23})).hasMessageContaining("not UTF-8");
    assertThatThrownBy(() -> read("\uFEFF".getBytes(UTF_8))).hasMessageContaining("empty");
  }

  @ParameterizedTest
  @CsvSource({"90, 90", "90s, 90", "15m, 900", "2h, 7200", "1h30m, 5400", "1h5s, 3605"})
  void aTimeIsInSecondsUnlessItSaysOtherwise(String time, long seconds) {
    assertThat(new TimeConverter().convert(time)).hasSeconds(seconds);
  }

  private static String read(byte[] stdin) {
    return Inputs.text(with(stdin), "-", "The prompt");
  }

  private static Invocation with(byte[] stdin) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    return new Invocation(
        Map.of(),
        Path.of(""),
        new ByteArrayInputStream(stdin),
        new Console(nowhere, nowhere, Console.Screen.NONE));
  }
}
