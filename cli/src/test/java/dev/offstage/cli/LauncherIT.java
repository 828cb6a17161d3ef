package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real script in a toy checkout, with scripts that stand in for Maven and the JDK. */
class LauncherIT {
  private static final String JAVA =
      """
      [ "$1" != -version ] || exec echo 'openjdk version "17.0.1" 2021-10-19' >&2
      while [ "$1" != -jar ]; do
        case $1 in
          -XX:DumpLoadedClassList=*) : >"${1#*=}" ;;
          -XX:SharedArchiveFile=*.new) exec echo "archive $$ ${OFFSTAGE_URL-}" >"${1#*=}" ;;
          -XX:SharedArchiveFile=*) cat "${1#*=}" >>archives ;;
        esac
        shift
      done
      cat "$2"
      shift 2
      printf '[%s]' "$@" "$(cat)"
      """;

  private static final String MAVEN =
      """
      echo "$*" >>builds
      echo chatter
      cat >/dev/null
      [ ! -f slow ] || sleep 2
      mkdir -p cli/target testkit/bench/target
      printf cli >cli/target/offstage.jar
      case $* in *testkit/bench*) printf bench >testkit/bench/target/offstage-bench.jar ;; esac
      """;

  @TempDir Path scratch;
  private Path root;
  private Path source;

  @BeforeEach
  void checkOut() throws IOException {
    root = scratch.resolve("a checkout");
    source = Files.createDirectories(root.resolve("shared/src/main")).resolve("A.java");
    Files.writeString(source, "");
    Files.copy(Path.of(System.getProperty("offstage.root"), "offstage"), root.resolve("offstage"));
    Path links = Files.createDirectory(scratch.resolve("links"));
    Files.createSymbolicLink(links.resolve("first"), Path.of("../a checkout/offstage"));
    Files.createSymbolicLink(scratch.resolve("offstage"), links.resolve("first"));
    install("java", JAVA);
    install("javac", "echo javac 17.0.1");
    install("mvn", MAVEN);
  }

  @Test
  void itBuildsOnceAndLeavesStdinAndStdoutToTheCommand() throws Exception {
    Running.Result first = launch("run", "two words", "").finish().succeeded();
    Running.Result second = launch("run").finish().succeeded();

    assertThat(first.stdout()).isEqualTo("cli[run][two words][][typed]");
    assertThat(first.stderr()).contains("building", "chatter");
    assertThat(second.stderr()).isEmpty();
    assertThat(builds()).singleElement().asString().contains("-Dmaven.test.skip=true");
  }

  @Test
  void aDeletedSourceIsAChange() throws Exception {
    launch("run").finish().succeeded();
    FileTime earlier = FileTime.from(Instant.now().minusSeconds(60));
    for (Path path : List.of(source, source.getParent(), root.resolve("cli/target/offstage.jar"))) {
      Files.setLastModifiedTime(path, earlier);
    }
    Files.delete(source);

    launch("run").finish().succeeded();

    assertThat(builds()).hasSize(2);
  }

  @Test
  void severalAtOnceShareOneBuildEvenAfterOneWasKilled() throws Exception {
    Files.createFile(root.resolve("slow"));
    Process dead = new ProcessBuilder("/bin/sh", "-c", ":").start();
    dead.waitFor();
    Files.createSymbolicLink(
        Files.createDirectory(root.resolve("target")).resolve("launcher.lock"),
        Path.of(String.valueOf(dead.pid())));

    for (Running launcher : List.of(launch("a"), launch("b"), launch("c"), launch("d"))) {
      assertThat(launcher.finish().succeeded().stdout()).startsWith("cli[");
    }

    assertThat(builds()).hasSize(1);
    assertThat(root.resolve("target")).isEmptyDirectory();
  }

  @Test
  void theClassArchiveIsMadeOnceForEachJarAndAwayFromTheUsersStack() throws Exception {
    launch("run").finish().succeeded();
    launch("run").finish().succeeded();
    Files.writeString(root.resolve("cli/target/offstage.jar"), "built by other means");
    launch("run").finish().succeeded();

    List<String> used = Files.readAllLines(scratch.resolve("archives"));
    assertThat(used).hasSize(3).allMatch(line -> line.matches("archive \\d+ "));
    assertThat(used.get(1)).isEqualTo(used.get(0)).isNotEqualTo(used.get(2));
    assertThat(root.resolve("cli/target").toFile().list()).hasSize(2);
  }

  @Test
  void benchRunsItsOwnJar() throws Exception {
    assertThat(launch("bench", "polls").finish().succeeded().stdout())
        .isEqualTo("bench[polls][typed]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mvn   |                               | needs Maven
          mvn   | exit 1                        | the build failed
          java  |                               | JDK 17 or later
          java  | echo 'java version "1.8.0_4"' | JDK 17 or later
          javac |                               | JDK 17 or later
          javac | echo javac 11.0.2             | JDK 17 or later
          """)
  void aToolThatIsMissingOrUnfitIsNamed(String tool, String script, String words) throws Exception {
    Files.delete(scratch.resolve("bin").resolve(tool));
    if (script != null) {
      install(tool, script);
    }

    Running.Result result = launch("run").finish();

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.stderr()).contains(words);
    assertThat(result.stdout()).isEmpty();
    assertThat(Files.isSymbolicLink(root.resolve("target/launcher.lock"))).isFalse();
  }

  private Running launch(String... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("./offstage"), Stream.of(arguments)).toList());
    builder.environment().clear();
    builder.environment().put("PATH", scratch.resolve("bin") + ":" + SystemTools.folder());
    builder.environment().put("OFFSTAGE_URL", "http://127.0.0.1:1");
    return Running.start(builder.directory(scratch.toFile()), scratch, "typed".getBytes(UTF_8));
  }

  private List<String> builds() throws IOException {
    return Files.readAllLines(root.resolve("builds"));
  }

  private void install(String name, String script) throws IOException {
    Path program = Files.createDirectories(scratch.resolve("bin")).resolve(name);
    assertThat(
            Files.writeString(program, "#!/bin/sh\n" + script + "\n").toFile().setExecutable(true))
        .isTrue();
  }
}
