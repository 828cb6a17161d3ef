package dev.offstage.internal.backend.daytona;

import static dev.offstage.error.ErrorCode.UPSTREAM_REJECTED;
import static dev.offstage.error.ErrorCode.UPSTREAM_UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.ErrorCode;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Command;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Passing faults that Daytona words like verdicts. */
class DaytonaOutageTest extends OnFakeDaytona {
  private static final String LOOK_UP = "GET /api/sandbox/";

  private final FakeSandbox box = create();

  @ParameterizedTest
  @CsvSource({
    "400, bad request: failed to get sandbox public status: timeout",
    "400, something never seen before",
    "403, forbidden",
    "404, not found",
    "409, busy",
    "410, ''"
  })
  void aCommandThatTheProxyRefusesInAnyWordsIsSentAgainAndRunsOnce(int status, String words) {
    strikeTwice("execute", answer(status, words));

    assertThat(attach(box).exec("printf x >>runs; cat runs").output()).isEqualTo("x");
  }

  @Test
  void aRefusalThatOutlastsTheCallCanBeRetried() {
    traffic.injectAlways("execute", answer(400, "failed to get sandbox public status"));

    assertFails(UPSTREAM_UNAVAILABLE, () -> backend.attach(box.id(), aSecond()).exec("true"))
        .contains("public status");
  }

  @Test
  void anIdleClockThatCannotBeRestartedCanBeRetried() {
    box.set("lastActivityAt", "2020-01-01T00:00:00Z");
    traffic.injectAlways("last-activity", answer(400, "something new"));

    assertFails(UPSTREAM_UNAVAILABLE, () -> backend.attach(box.id(), aSecond()).keepAwakeFor(HOUR));
  }

  @Test
  void onlyTheDaemonCanSayThatAFileIsMissing() {
    attach(box).writeFile("file", new byte[] {7});
    strikeTwice("download", hosted(404, "DAYTONA_PROXY"));
    assertThat(attach(box).readFile("file")).containsExactly(7);

    strikeTwice("download", hosted(404, "DAYTONA_DAEMON"));
    assertFails(ErrorCode.NOT_FOUND, () -> attach(box).readFile("file"));
  }

  @Test
  void aLiveSandboxIsNotGoneWhileItsLookUpSays404() {
    traffic.injectAlways(LOOK_UP, answer(404, "Sandbox not found"));

    assertThat(backend.isGone(box.id(), ample())).isFalse();
    assertThat(backend.findOwnedBy("s1", ample())).contains(box.id());
    assertThat(cold().attach(box.id(), ample()).exec("echo up").output()).isEqualTo("up\n");
  }

  @Test
  void a404IsLookedAtAgainWhenTheListLags() {
    traffic.inject(1, LOOK_UP, answer(404, "Sandbox not found"));
    traffic.inject(1, "sandbox\\?", new Fault.Answer(Reply.json(200, "{\"items\":[]}")));

    assertThat(backend.isGone(box.id(), ample())).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Not Found", "<html>404</html>"})
  void anApiThatSays404ToEverythingIsDown(String words) {
    traffic.injectAlways("", answer(404, words));

    assertFails(UPSTREAM_UNAVAILABLE, () -> backend.isGone(box.id(), ample()));
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 404})
  void aDeleteThatIsRefusedWhileTheSandboxLivesIsSentAgain(int status) {
    strikeTwice("DELETE", answer(status, "Sandbox not found"));
    traffic.inject(1, LOOK_UP, answer(404, "Sandbox not found"));

    backend.delete(box.id(), ample());

    assertThat(daytona.sandboxes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"No available runners", "No runner can take snapshot small in region us"})
  void aLackOfCapacityIsWaitedOutAndThenCanBeRetried(String words) {
    strikeTwice("POST /api/sandbox$", answer(400, words));
    backend.create("s2", "mock", HOUR, ample());
    box.stop();
    strikeTwice("/start", answer(400, words));
    assertThat(attach(box).exec("true").succeeded()).isTrue();

    traffic.injectAlways("POST /api/sandbox$", answer(400, words));
    assertFails(UPSTREAM_UNAVAILABLE, () -> backend.create("s3", "mock", HOUR, aSecond()));
    assertThat(daytona.sandboxes()).hasSize(2);
  }

  @Test
  void anEmptyToolboxUrlIsAskedFor() {
    box.set("toolboxProxyUrl", "");
    DaytonaBackend cold = cold();

    assertThat(cold.attach(box.id(), ample()).exec("echo up").output()).isEqualTo("up\n");
    assertThat(during(() -> cold.attach(box.id(), ample()).exec("true"))).hasSize(1);
  }

  @Test
  void aSnapshotThatFailsIsAnError() {
    daytona.failSnapshots("registry is full");

    assertFails(UPSTREAM_REJECTED, () -> attach(box).snapshot("mine")).contains("registry is full");
  }

  @Test
  void whatTheShellPrintsAsItStartsIsNotTheCommandsOutput() throws IOException {
    Path greeting =
        Files.writeString(box.home().resolve(".zshenv"), "echo Welcome; printf back >&2");
    daytona.env("BASH_ENV", greeting.toString());

    assertThat(attach(box).exec("echo mine").output()).isEqualTo("mine\n");
    Command script = Command.of(Script.RUN).withEnv(new Script("echo mine").variables());
    assertThat(attach(box).exec(script).output()).isEqualTo("mine\n");
  }

  private DaytonaBackend cold() {
    return backend(Map.of(), FakeDaytona.API_KEY, "stack");
  }

  private void strikeTwice(String pattern, Fault fault) {
    traffic.inject(1, pattern, fault);
    traffic.inject(2, pattern, fault);
  }

  private static Deadline aSecond() {
    return Deadline.after(Duration.ofSeconds(1));
  }

  private static Fault hosted(int status, String source) {
    return new Fault.Answer(
        Reply.json(
            status, Json.text(Json.object().put("message", "not found").put("source", source))));
  }
}
