package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.real.SystemTools;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two commands that make something for their own use, and must take it away again. */
@Execution(ExecutionMode.CONCURRENT)
class DoctorTest {
  /** Installs by making the file that the package would hold, and notes that it was asked. */
  private static final String NPM =
      """
      #!/bin/sh
      [ "$1" = install ] || exec echo 11.0.0
      for last; do :; done
      echo "$last" >>"$HOME/installs"
      case $last in
        @openai/codex@*) file=$3/node_modules/.bin/codex ;;
        *) echo "no such package" >&2 && exit 1 ;;
      esac
      mkdir -p "${file%/*}" && printf '#!/bin/sh\\n' >"$file"
      """;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final FakeDaytona daytona = FakeDaytona.start();
  private final Map<String, String> settings = new HashMap<>();

  @TempDir Path home;

  @BeforeEach
  void useDaytonaWithNpm() throws IOException {
    Path programs = Files.createDirectory(home.resolve("bin"));
    assertThat(Files.writeString(programs.resolve("npm"), NPM).toFile().setExecutable(true))
        .isTrue();
    daytona.path(programs + ":" + SystemTools.folder());
    settings.putAll(daytona.settings());
    settings.put("OFFSTAGE_HOME", home.resolve("state").toString());
  }

  @AfterEach
  void stop() {
    daytona.close();
  }

  @Test
  void everyStepPassesNothingIsLeftAndTheReportHoldsNoKey() throws IOException {
    settings.put("ANTHROPIC_API_KEY", "made-up-model-key");

    assertThat(execute("doctor", "--json")).as(out + " " + err).isZero();

    JsonNode report = Json.parse(out.toByteArray());
    assertThat(report.get("ok").asBoolean()).isTrue();
    assertThat(report.findValuesAsText("name"))
        .containsExactly(
            "settings",
            "keys",
            "create",
            "start",
            "poll",
            "cancel",
            "git",
            "npm",
            "tool",
            "diff",
            "delete");
    assertThat(report.toString())
        .contains("ANTHROPIC_API_KEY")
        .doesNotContain("made-up-model-key", FakeDaytona.API_KEY);
    assertThat(daytona.sandboxes()).isEmpty();
    assertThat(home.resolve("state/index")).isDirectoryNotContaining("glob:**.json");
  }

  @Test
  void aMissingProgramIsNamedWithItsCureAndTheRestIsStillTried() {
    settings.putAll(Map.of("OFFSTAGE_SANDBOX", "local", "PATH", SystemTools.folder().toString()));

    assertThat(execute("doctor")).isOne();

    assertThat(out.toString(UTF_8))
        .containsPattern("failed +npm +\\d+ ms")
        .contains("Install Node.js with npm")
        .containsPattern("ok +diff");
    assertThat(home.resolve("state/sandboxes")).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "OFFSTAGE_SANDBOX, docker, settings, local or daytona",
    "DAYTONA_API_KEY, '', keys, no Daytona key",
    "DAYTONA_API_KEY, wrong, keys, Invalid credentials",
    "OFFSTAGE_SNAPSHOT, typo, create, Snapshot typo not found"
  })
  void aWrongSettingFailsItsStepAndTheRestIsSkipped(
      String name, String value, String step, String words) {
    settings.put(name, value);

    assertThat(execute("doctor")).isOne();

    assertThat(out.toString(UTF_8))
        .containsPattern("failed +" + step + ".*" + words)
        .containsPattern("skipped +poll");
  }

  @Test
  void aKeyThatCannotDeleteIsFoundBeforeASandboxIsMade() {
    daytona.rights("write:sandboxes");

    assertThat(execute("doctor")).isOne();

    assertThat(out.toString(UTF_8)).contains("lacks delete:sandboxes");
    assertThat(daytona.traffic().log("POST")).isEmpty();
  }

  @Test
  void aSandboxFromASnapshotRunsItsAgentWithNoInstall() {
    assertThat(execute("snapshot", "mine", "--agent", "codex")).as("%s", err).isZero();
    assertThat(daytona.sandboxes()).isEmpty();

    settings.putAll(Map.of("OFFSTAGE_SNAPSHOT", "mine", "OPENAI_API_KEY", "made-up"));
    execute("run", "--agent", "codex", "hi");

    Path sandbox = daytona.sandboxes().get(0).home();
    assertThat(sandbox.resolve("installs")).content().hasLineCount(1);
    assertThat(sandbox.resolve(".offstage/programs")).isDirectoryContaining("glob:**/codex-*");
    assertThat(execute("snapshot", "mine", "--agent", "codex")).isOne();
    assertThat(err.toString(UTF_8)).contains("already has a snapshot mine");
  }

  @Test
  void anInstallThatFailsLeavesNoSnapshotAndNoSandbox() {
    assertThat(
            execute(
                "snapshot",
                "mine",
                "--agent",
                "claude",
                "gemini",
                "goose,opencode",
                "--agent",
                "pi"))
        .isOne();

    assertThat(err.toString(UTF_8)).contains("no such package", "Could not install claude");
    assertThat(daytona.traffic().log("POST.*/snapshot")).isEmpty();
    assertThat(daytona.sandboxes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"mine, mock, has no CLI", "mine, nobody, is unknown", "a/b, pi, letters"})
  void aSnapshotThatCannotBeMadeIsBadUsage(String name, String agent, String words) {
    assertThat(execute("snapshot", name, "--agent", agent)).isEqualTo(2);

    assertThat(err.toString(UTF_8)).contains(words);
    assertThat(daytona.traffic().count()).isZero();
  }

  private int execute(String... arguments) {
    Console console = new Console(out, err, Console.Screen.NONE);
    return Main.execute(
        () -> List.of(arguments),
        new Invocation(settings, home, InputStream.nullInputStream(), console));
  }
}
