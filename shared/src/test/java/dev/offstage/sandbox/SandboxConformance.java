package dev.offstage.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Script;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What sessions and tools rely on in a {@link Sandbox}. Every back end extends this. */
public abstract class SandboxConformance {
  private static final String AWKWARD = "-n 'a' \"b\" $(c) `d` \\n ! * %s é😀\n\ttail \n";

  private Sandbox sandbox;

  /** A sandbox with an empty working directory. */
  protected abstract Sandbox newSandbox() throws Exception;

  @BeforeEach
  void open() throws Exception {
    sandbox = newSandbox();
  }

  @Test
  void commandsStartInTheWorkingDirectoryAndShareNoShellState() {
    sandbox.exec("cd /; export LEFT=over");

    assertThat(output("pwd -P; echo \"${LEFT-unset}\""))
        .startsWith("/")
        .isEqualTo(sandbox.workingDirectory() + "\nunset\n");
  }

  @Test
  void aFailingCommandIsAResultWithBothStreams() {
    assertThat(sandbox.exec("echo out; echo err >&2; exit 7"))
        .isEqualTo(new ExecResult(7, "out\nerr\n"));
    assertThat(sandbox.exec("no-such-program").exitCode()).isEqualTo(127);
    assertThat(sandbox.exec("kill -9 $$").succeeded()).isFalse();
  }

  @Test
  void aBlankCommandDoesNothing() {
    assertThat(sandbox.exec(" ")).isEqualTo(new ExecResult(0, ""));
  }

  @Test
  void theShellIsPosix() {
    assertThat(output("status=1; path=2; v='a b'; set -- $v; echo $# none*; ls -d ."))
        .isEqualTo("2 none*\n.\n");
    assertThat(sandbox.exec("fi\necho carried on").succeeded()).isFalse();
  }

  @Test
  void stdinIsEmpty() {
    assertThat(output("cat\nread -r line || echo empty")).isEqualTo("empty\n");
  }

  @Test
  void aCommandLineArrivesAsWritten() {
    assertThat(output("cat <<'END'\n" + AWKWARD + "END")).isEqualTo(AWKWARD);
  }

  @Test
  void aCommandLineMayBeLongerThanAnArgument() {
    assertThat(output("v=" + "x".repeat(140_000) + "; echo ${#v}")).isEqualTo("140000\n");
  }

  @Test
  void variablesArriveAsWrittenAndForOneCommandOnly() {
    String large = "x".repeat(100_000);
    Command print = Command.of("printf %s \"$A$B\"");

    assertThat(sandbox.exec(print.withEnv("A", AWKWARD).withEnv("B", large)).output())
        .isEqualTo(AWKWARD + large);
    assertThat(sandbox.exec(print).output()).isEmpty();
  }

  @Test
  void aScriptRunsFromItsVariable() {
    Script script = new Script("cat\nstatus=3\nprintf %s \"$IN_TEXT\"\nexit $status\n");
    Command run = Command.of(Script.RUN).withEnv(script.variables()).withEnv("IN_TEXT", AWKWARD);

    assertThat(sandbox.exec(run)).isEqualTo(new ExecResult(3, AWKWARD));
  }

  @Test
  void outputThatIsNotTextSpoilsOnlyItself() {
    assertThat(output("printf 'a\\377b\\000c'")).isEqualTo("a\uFFFDb\0c");
  }

  @Test
  void megabytesOfOutputArriveWhole() {
    assertThat(output("dd if=/dev/zero bs=1000 count=3000 2>/dev/null | tr '\\000' x").length())
        .isEqualTo(3_000_000);
  }

  @Test
  void aCommandIsKilledAtItsTimeLimit() {
    ExecResult result = sandbox.exec(Command.of("sleep 600").withTimeout(Duration.ofMillis(200)));

    assertThat(result.timedOut()).isTrue();
    assertThat(result.succeeded()).isFalse();
  }

  @Test
  void aTimeLimitMayBeEndless() {
    Command patient = Command.of("echo done").withTimeout(ChronoUnit.FOREVER.getDuration());

    assertThat(sandbox.exec(patient)).isEqualTo(new ExecResult(0, "done\n"));
  }

  @Test
  void aNulIsRefusedWhereItWouldChangeACommandOrAName() {
    List<ThrowingCallable> calls =
        List.of(
            () -> sandbox.exec("touch a\0b"),
            () -> sandbox.exec(Command.of("touch $NAME").withEnv("NAME", "a\0b")),
            () -> sandbox.writeFile("a\0b", new byte[1]),
            () -> sandbox.readFile("a\0b"));

    for (ThrowingCallable call : calls) {
      assertThatExceptionOfType(OffstageException.class)
          .isThrownBy(call)
          .withMessageContaining("NUL")
          .matches(e -> e.code() == ErrorCode.INVALID_REQUEST);
    }
    assertThat(output("ls")).isEmpty();
  }

  @Test
  void aDetachedProcessOutlivesItsCommand() {
    output(
        "(n=0; until [ -e go ] || [ $((n += 1)) -gt 600 ]; do sleep 0.05; done; : >done)"
            + " </dev/null >/dev/null 2>&1 &");
    assertThat(output("ls; : >go")).isEmpty();

    await().atMost(Duration.ofSeconds(30)).until(() -> sandbox.exec("test -e done").succeeded());
  }

  @Test
  void filesKeepEveryByteAndGetTheirFolders() {
    byte[] content = new byte[200_000];
    new Random(1).nextBytes(content);

    sandbox.writeFile("a/b/c.bin", content);

    assertThat(sandbox.readFile(sandbox.workingDirectory() + "/a/b/c.bin")).isEqualTo(content);
  }

  @Test
  void writingReplacesAFileAndKeepsItsMode() {
    output("echo a longer text >run; chmod 700 run");

    sandbox.writeFile(sandbox.workingDirectory() + "/run", new byte[0]);

    assertThat(sandbox.readFile("run")).isEmpty();
    assertThat(output("ls -l run")).startsWith("-rwx------");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-rf", "~", "a b+c&d=%41#?", "'\"$(x)\\", " padded ", "two\nlines", "日本"})
  void aFileNameIsLiteral(String name) {
    sandbox.writeFile(name, AWKWARD.getBytes(UTF_8));

    assertThat(sandbox.readFile(name)).asString(UTF_8).isEqualTo(AWKWARD);
    assertThat(output("printf %s *")).isEqualTo(name);
  }

  @Test
  void aMissingFileIsNotFound() {
    assertThatExceptionOfType(OffstageException.class)
        .isThrownBy(() -> sandbox.readFile("missing.txt"))
        .withMessageContaining("missing.txt")
        .matches(e -> e.code() == ErrorCode.NOT_FOUND);
  }

  @Test
  void aWriteThatFailsSaysSo() {
    output(": >plain");

    assertThatExceptionOfType(OffstageException.class)
        .isThrownBy(() -> sandbox.writeFile("plain/below", new byte[1]))
        .withMessageContaining("plain/below")
        .matches(e -> !e.code().retryable());
  }

  @Test
  void stoppingKeepsTheWorkAndTheHomeFolder() {
    output("echo work >file; echo home >\"$HOME/.kept\"");

    sandbox.stop();
    sandbox.stop();

    assertThat(output("cat file \"$HOME/.kept\"")).isEqualTo("work\nhome\n");
  }

  private String output(String line) {
    ExecResult result = sandbox.exec(line);
    assertThat(result.exitCode()).as(() -> result.output()).isZero();
    return result.output();
  }
}
