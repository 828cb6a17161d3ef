package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PromptIT extends WithPackagedCli {
  @ParameterizedTest
  @ValueSource(
      strings = {"--version 'a' \"b\" $(touch x) `id` ${HOME} %s \\n\n- [ ] é 日本 😀", "@notes"})
  void anArgumentArrivesByteForByte(String prompt) throws Exception {
    Files.writeString(cli.folder().resolve("notes"), "expanded");

    assertThat(cli.run("run", "--", prompt).succeeded().stdout()).isEqualTo(prompt + "\n");
  }

  @Test
  void aMegabyteOnStdinArrivesByteForByte() throws Exception {
    String line = "-'\"$(x)\\é😀\r\n" + "y".repeat(1007) + "\n";
    String prompt = line.repeat(1024);
    assertThat(prompt.getBytes(UTF_8)).hasSize(1 << 20);

    assertThat(cli.feed(prompt, "run", "-").succeeded().stdout()).isEqualTo(prompt);

    Running.Result tooLarge = cli.feed(prompt + "x", "run", "-");
    assertThat(tooLarge.exitCode()).isEqualTo(1);
    assertThat(tooLarge.stderr()).contains("too_large");
  }

  @Test
  void bytesThatAreNotUtf8AreRefused() throws Exception {
    Running.Result result =
        cli.startScript("printf 'caf\\351' | " + cli.command("run", "-")).finish();

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.stderr()).contains("not UTF-8");
  }

  @Test
  void escapesReachStdoutOnlyAsJsonText() throws Exception {
    String prompt = "a\033]0;split title\007b \u009b2J\033[31mc";

    assertThat(cli.feed(prompt, "run", "--session", "s", "-").succeeded().stdout())
        .isEqualTo("ab c\n");

    Running.Result events = cli.run("watch", "--json", "s").succeeded();
    assertThat(events.stdout()).matches("[ -~\n]+");
    assertThat(
            events.jsonLines().stream()
                .map(event -> event.path("text").asText())
                .collect(Collectors.joining()))
        .isEqualTo(prompt);
  }

  @Test
  void aFolderAndAVariableKeepTheirAccents() throws Exception {
    cli.fakeClaude("printf '%s\\n' \"$GREETING\" >seen");
    String run = cli.command("run", "--agent", "claude", "--env", "GREETING", "hi");

    Running.Result result =
        cli.startScript(
                "mkdir é && cd é && ANTHROPIC_API_KEY=k GREETING=grüß "
                    + run
                    + " >&2 && cat seen; rm -r ../é")
            .finish();

    assertThat(result.stdout()).as(result.stderr()).isEqualTo("grüß\n");
  }
}
