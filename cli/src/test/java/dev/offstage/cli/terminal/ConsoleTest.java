package dev.offstage.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.offstage.cli.terminal.Console.Screen;
import dev.offstage.cli.terminal.Console.Tone;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
  private final Console console = new Console(screen, screen, new Screen(true, true, true, false));

  @Test
  void theSpinnerIsErasedBeforeTheNextWords() {
    console.waitingFor("Working");
    await().atMost(Duration.ofSeconds(30)).until(() -> screen.toString(UTF_8).contains("Working"));

    console.print("hello");
    console.waitingFor(null);

    assertThat(screen.toString(UTF_8)).endsWith(" Working\r\033[Khello");
  }

  @Test
  void progressBeginsOnALineOfItsOwnWithoutChangingTheResult() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Console split = new Console(out, screen, new Screen(true, true, false, false));

    split.print("hal");
    split.say(Tone.QUIET, "a notice");
    split.print("f");

    assertThat(out.toString(UTF_8)).isEqualTo("half");
    assertThat(screen.toString(UTF_8)).isEqualTo("\na notice\n");
  }

  @Test
  void nothingFollowsTheLastWords() {
    console.close("Detached.");
    console.print("late");
    console.say(Tone.ERROR, "late");

    assertThat(screen.toString(UTF_8)).isEqualTo("\nDetached.\n");
  }
}
