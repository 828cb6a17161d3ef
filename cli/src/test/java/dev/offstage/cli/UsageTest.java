package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.internal.agent.catalog.Agents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class UsageTest {
  /** Where else than in cli.md a command's options are described. */
  private static final Map<String, List<String>> PAGES =
      Map.of(
          "ui",
          List.of("ui"),
          "mcp",
          List.of("mcp"),
          "doctor",
          List.of("deploying"),
          "snapshot",
          List.of("sandboxes"));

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
          run two words                  | offstage run 'two words'
          run --nope hi                  | --nope
          run --agent nope hi            | Use one of
          run --permissions some hi      | --permissions
          run --session ../x hi          | must match
          run --ref main hi              | --ref needs --repo
          run --timeout soon hi          | --timeout
          run --timeout 25h hi           | from 1s to 24h
          run --timeout 30m1h hi         | --timeout
          rnu hi                         | Did you mean run?
          lst                            | Did you mean list?
          help rnu                       | Did you mean run?
          run --agnet claude hi          | Did you mean --agent?
          run --modle=m hi               | Did you mean --model?
          run --continue --session s hi  | not both
          run --attempts 2 hi            | needs --check
          run --check x --attempts 6 hi  | from 1 to 5
          run --check x --detach hi      | cannot --detach
          run --push b hi                | needs --repo
          run --pull-request t hi        | need --push
          run --budget-usd 0 hi          | --budget-usd must be
          run --max-steps 0 hi           | --max-steps must be
          run --effort most hi           | --effort
          run --file none.txt hi         | does not exist
          run --file ../x=/dev/null hi   | inside
          run --output-schema { hi       | not valid JSON
          run --mcp-servers {"a":{}} hi  | a.command is required
          exec s npm test                | offstage exec s 'npm test'
          push s b --base main           | need --pull-request
          status a b                     | one too many
          completion fish                | SHELL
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
  @FieldSource("dev.offstage.cli.Commands#NAMES")
  void theManualHasEveryCommandAndOption(String command) {
    assertThat(execute(command, "--help")).isZero();

    assertThat(out.toString(UTF_8)).startsWith("Usage: offstage " + command);
    String manual =
        page("cli")
            + PAGES.getOrDefault(command, List.of()).stream()
                .map(UsageTest::page)
                .collect(Collectors.joining());
    assertThat(manual)
        .withFailMessage(
            "The manual lacks %s, or one of its options:%n%s", command, out.toString(UTF_8))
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

  private static String page(String name) {
    try {
      return Files.readString(Path.of(System.getProperty("offstage.root"), "docs", name + ".md"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
