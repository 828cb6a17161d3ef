package dev.offstage.internal.backend.daytona;

import static dev.offstage.error.ErrorCode.TOO_LARGE;
import static dev.offstage.error.ErrorCode.UPSTREAM_REJECTED;
import static dev.offstage.error.ErrorCode.UPSTREAM_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.daytona.Daytona;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DaytonaExecTest extends OnFakeDaytona {
  private static final Command COUNT = Command.of("printf x >>runs; cat runs");

  private final FakeSandbox box = create();
  private final ToolboxSandbox sandbox = attach(box);

  @Test
  void aColdProviderAsksTheApiOnceAndThenEachCommandIsOneToolboxRequest() {
    DaytonaBackend cold = backend(Map.of(), FakeDaytona.API_KEY, "stack");
    Runnable attachAndRun = () -> cold.attach(box.id(), ample()).exec("true");

    assertThat(during(() -> cold.attach(box.id(), ample()))).isEmpty();
    assertThat(during(attachAndRun))
        .extracting(sent -> sent.request().service())
        .containsExactly(FakeDaytona.API, FakeDaytona.TOOLBOX);
    assertThat(during(attachAndRun))
        .extracting(sent -> sent.request().service())
        .containsExactly(FakeDaytona.TOOLBOX);
  }

  @Test
  void aCachedUrlOfAnotherRegionIsCorrected() {
    try (FakeDaytona elsewhere = FakeDaytona.start()) {
      String id = Daytona.withKey(FakeDaytona.API_KEY).withUrl(elsewhere.url()).create().id();
      String far = Json.text(elsewhere.sandbox(id).describe());
      traffic.inject(1, new Fault.Answer(Reply.json(200, far)));
      backend.resolve("far", ample());

      assertThat(sandbox.exec(COUNT).output()).isEqualTo("x");
      assertThat(elsewhere.traffic().log("execute")).hasSize(1);
    }
  }

  @Test
  void theWorkingDirectoryIsAskedForOnce() {
    assertThat(sandbox.workingDirectory()).isEqualTo(box.home().toString());
    assertThat(during(sandbox::workingDirectory)).isEmpty();
  }

  @Test
  void aScriptTravelsWithNoSecondShell() throws IOException {
    sandbox.exec(Command.of(Script.RUN).withEnv(new Script("true").variables()));

    assertThat(lastBody("execute").path("command").asText())
        .isEqualTo(Replies.PRINT_MARK + Script.RUN);
  }

  @Test
  void aTimeLimitIsAlwaysSentRoundedUpAndWithinTheDeadline() throws IOException {
    sandbox.exec(COUNT.withTimeout(Duration.ofMillis(20_001)));
    assertThat(lastBody("execute").path("timeout").asInt()).isEqualTo(21);

    sandbox.exec(COUNT.withTimeout(Duration.ZERO));
    assertThat(lastBody("execute").path("timeout").asInt()).isEqualTo(1);

    sandbox.exec(COUNT.withTimeout(Duration.ofSeconds(Long.MAX_VALUE)));
    assertThat(lastBody("execute").path("timeout").asInt()).isBetween(1, 59);
  }

  @Test
  void a408IsATimeoutAndIsNeverResent() {
    traffic.inject(1, answer(408, "command execution timeout"));

    assertThat(sandbox.exec(COUNT.asRepeatable()).timedOut()).isTrue();
    assertThat(traffic.log("execute")).hasSize(1);
  }

  @Test
  void silencePastTheTimeLimitIsATimeoutToo() {
    traffic.inject(1, new Fault.Delay(HOUR));

    assertThat(backend.attach(box.id(), brief()).exec(COUNT).timedOut()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"500", "502", "drop"})
  void afterAnAmbiguousFailureOnlyARepeatableCommandIsResent(String fault) {
    traffic.inject(1, "execute", Fault.named().get(fault));
    assertFails(UPSTREAM_UNAVAILABLE, () -> sandbox.exec(COUNT)).contains("may have run");
    assertThat(traffic.log("execute")).hasSize(1);

    traffic.inject(1, "execute", Fault.named().get(fault));
    assertThat(sandbox.exec(COUNT.asRepeatable()).succeeded()).isTrue();
    assertThat(traffic.log("execute")).hasSize(3);
  }

  @Test
  void okHttpDoesNotResendAfterA503OnItsOwn() {
    traffic.inject(1, new Fault.Answer(Reply.empty(503).withHeader("Retry-After", "0")));

    assertFails(UPSTREAM_UNAVAILABLE, () -> sandbox.exec(COUNT));
    assertThat(traffic.log("execute")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"exitCode\":0}", "{\"exitCode\":0,\"result\":\"cut", "<html>"})
  void aBrokenReplyIsNeverTakenForAResult(String body) {
    traffic.inject(1, new Fault.Answer(Reply.json(200, body)));

    assertThat(sandbox.exec(COUNT.asRepeatable()).output()).isEqualTo("x");
  }

  @Test
  void aConnectionThatDiedWhileIdleCostsARepeatableCommandNothing() {
    sandbox.exec("true");
    daytona.dropConnections();

    assertThat(sandbox.exec(COUNT.asRepeatable()).output()).isEqualTo("x");
  }

  @Test
  void aCommandThatTheProxyTurnedAwayIsResentAndRunsOnce() {
    traffic.inject(1, "execute", answer(401, "Bearer token is invalid"));
    traffic.inject(2, "execute", answer(401, "Bearer token is invalid"));
    traffic.inject(3, "execute", answer(400, "no IP address found. Is the Sandbox started?"));
    traffic.inject(4, "execute", new Fault.Refuse(429, 0));

    assertThat(sandbox.exec(COUNT).output()).isEqualTo("x");
  }

  @Test
  void aKeyThatWasRevokedIsRejected() {
    traffic.injectAlways("", answer(401, "Invalid credentials"));

    assertFails(UPSTREAM_REJECTED, () -> sandbox.exec(COUNT)).contains("DAYTONA_API_KEY");
  }

  @Test
  void aSuffixedRetryAfterThatOutlastsTheDeadlineEndsTheRetries() {
    traffic.injectAlways("", new Fault.Refuse(429, 600));

    assertThat(during(() -> assertFails(UPSTREAM_UNAVAILABLE, () -> sandbox.exec(COUNT))))
        .hasSize(1);
    assertThat(during(() -> assertFails(UPSTREAM_UNAVAILABLE, this::create))).hasSize(1);
    assertThat(during(() -> assertFails(UPSTREAM_UNAVAILABLE, sandbox::stop))).hasSize(1);
  }

  @Test
  void retriesAgainstADeadDaemonBackOffAndEndInUnavailable() {
    box.killDaemon();
    ToolboxSandbox hurried = backend.attach(box.id(), brief());

    assertFails(UPSTREAM_UNAVAILABLE, () -> hurried.exec(COUNT.asRepeatable()));
    assertThat(traffic.log("execute")).hasSizeLessThan(8);
  }

  @Test
  void nothingIsSentOnceTheDeadlineHasPassed() {
    ToolboxSandbox late = backend.attach(box.id(), Deadline.after(Duration.ZERO));

    assertThat(during(() -> assertFails(UPSTREAM_UNAVAILABLE, () -> late.exec(COUNT)))).isEmpty();
  }

  @Test
  void endlessOutputAndEndlessFilesAreRefused() {
    byte[] piece = "x".repeat(1 << 16).getBytes(UTF_8);
    Reply.Body endless =
        out -> {
          out.write("{\"exitCode\":0,\"result\":\"".getBytes(UTF_8));
          while (true) {
            out.write(piece);
          }
        };
    traffic.injectAlways("", new Fault.Answer(Reply.stream(200, "application/json", endless)));

    assertFails(TOO_LARGE, () -> sandbox.exec(COUNT.asRepeatable())).contains("16 MiB");
    assertFails(TOO_LARGE, () -> sandbox.readFile("huge")).contains("32 MiB");
  }

  @Test
  void twelveMegabytesOfOutputFitInASmallHeap() throws Exception {
    Process reader =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                LargeOutput.class.getName(),
                daytona.url(),
                box.id())
            .redirectErrorStream(true)
            .start();

    assertThat(reader.getInputStream().readAllBytes()).asString(UTF_8).endsWith("12000001");
  }

  /** One character beyond Latin-1 doubles the size of the whole string. */
  static final class LargeOutput {
    private LargeOutput() {}

    public static void main(String[] args) {
      String line =
          "dd if=/dev/zero bs=1000 count=12000 2>/dev/null | tr '\\000' x; printf '\\342\\202\\254'";
      Daytona account = Daytona.withKey(FakeDaytona.API_KEY).withUrl(args[0]);
      System.out.print(account.attach(args[1]).exec(line).output().length());
    }
  }
}
