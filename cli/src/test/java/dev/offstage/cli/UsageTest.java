package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.internal.agent.catalog.Agents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @TempDir Path home;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          frobnicate                     | frobnicate
          run                            | PROMPT
          run two words                  | words
          run --nope hi                  | --nope
          run --agent nope hi            | Use one of
          run --permissions some hi      | --permissions
          run --session ../x hi          | must match
          run --ref main hi              | --ref needs --repo
          run --timeout soon hi          | --timeout
          run --timeout 25h hi           | timeoutSeconds
          run --env NOT_SET_ANYWHERE hi  | not set
          run --env 1=2 hi               | NAME=VALUE
          watch                          | ID
          approve s1                     | APPROVAL
          invoke nope                    | FUNCTION
          invoke poll /no/such/file      | /no/such/file
          serve --port 70000             | --port
          """)
  void badUsageNamesItsCauseAndChangesNothing(String line, String cause) {
    assertThat(execute(line.split(" ", -1))).isEqualTo(2);

    assertThat(err.toString(UTF_8)).contains(cause);
    assertThat(out.toString(UTF_8)).isEmpty();
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void aKeyGivenInPlaceOfANameIsNotRepeated() {
    assertThat(execute("run", "--env", "sk-made-up", "hi")).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains("--env").doesNotContain("sk-made-up");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run", "watch", "status", "cancel", "delete", "diff", "approve", "invoke", "serve"
      })
  void theManualHasEveryCommandAndOption(String command) throws IOException {
    assertThat(execute(command, "--help")).isZero();

    assertThat(out.toString(UTF_8)).startsWith("Usage: offstage " + command);
    assertThat(Files.readString(Path.of(System.getProperty("offstage.root"), "docs/cli.md")))
        .contains("`" + command)
        .contains(
            Pattern.compile("--[a-z-]+")
                .matcher(out.toString(UTF_8))
                .results()
                .map(option -> option.group())
                .toList());
  }

  @Test
  void theHelpNamesEveryAgent() {
    execute("run", "--help");
    assertThat(out.toString(UTF_8)).contains(Agents.NAMES);
  }

  private int execute(String... arguments) {
    Console console = new Console(out, err, Console.Screen.NONE);
    return Main.execute(
        () -> List.of(arguments),
        new Invocation(
            Map.of("OFFSTAGE_HOME", home.toString()),
            home,
            InputStream.nullInputStream(),
            console));
  }
}
