package dev.offstage.internal.backend.daytona;

import static dev.offstage.error.ErrorCode.SANDBOX_GONE;
import static dev.offstage.error.ErrorCode.SANDBOX_NOT_READY;
import static dev.offstage.error.ErrorCode.UNSUPPORTED;
import static dev.offstage.error.ErrorCode.UPSTREAM_REJECTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DaytonaLifecycleTest extends OnFakeDaytona {
  private static final String WOKEN = "printf %s \"${OFFSTAGE_WOKEN-no}\"";

  private final FakeSandbox box = create();
  private final ToolboxSandbox sandbox = attach(box);

  @ParameterizedTest
  @ValueSource(strings = {"stopped", "archived", "archived long ago"})
  void aSleepingSandboxIsWokenAndThatHandlesCommandsAreTold(String state) {
    assertThat(sandbox.exec(WOKEN).output()).isEqualTo("no");
    daytona.transitionTime(Duration.ofMillis(100));
    box.stop();
    if (state.startsWith("archived")) {
      box.archive();
    }
    if (state.endsWith("long ago")) {
      box.expireProxyCache();
    }

    assertThat(sandbox.exec(WOKEN).output()).isEqualTo("1");
    assertThat(sandbox.exec(WOKEN).output()).isEqualTo("1");
    assertThat(attach(box).exec(WOKEN).output()).isEqualTo("no");
    assertThat(traffic.log("/start")).hasSize(1);
  }

  @Test
  void aSlowWakeIsNotReadyAndTheRepeatFindsItWaking() {
    daytona.transitionTime(HOUR);
    box.stop();

    assertFails(SANDBOX_NOT_READY, () -> backend.attach(box.id(), brief()).exec("true"))
        .contains("starting");

    traffic.inject(1, "GET", new Fault.Then(box::settle));
    assertThat(sandbox.exec(WOKEN).output()).isEqualTo("1");
    assertThat(traffic.log("/start")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"429", "502", "drop", "twice"})
  void wakingSurvivesAFault(String fault) {
    box.stop();
    traffic.inject(1, "/start", Fault.named().get(fault));

    assertThat(sandbox.exec(WOKEN).output()).isEqualTo("1");
  }

  @Test
  void aWakeThatTheQuotaForbidsIsRejected() {
    box.stop();
    traffic.injectAlways("/start", answer(400, "Total CPU limit exceeded"));

    assertFails(UPSTREAM_REJECTED, () -> sandbox.exec("true")).contains("CPU limit exceeded");
  }

  @Test
  void filesAreReachedInAnArchivedSandboxThoughItAnswers404() {
    sandbox.writeFile("kept", new byte[] {7});
    box.archive();

    assertThat(sandbox.readFile("kept")).containsExactly(7);
  }

  @Test
  void aDeletedSandboxIsGoneAndNeverABadKey() {
    sandbox.exec("true");
    box.delete();
    assertFails(SANDBOX_GONE, () -> sandbox.readFile("file"));

    box.expireProxyCache();

    assertFails(SANDBOX_GONE, () -> sandbox.exec("true")).doesNotContain("KEY");
    assertFails(SANDBOX_GONE, () -> sandbox.keepAwakeFor(HOUR));
    assertThat(traffic.log("execute")).extracting(Exchange::status).containsExactly(200, 401);
  }

  @Test
  void aSandboxDeletedDuringCreationIsGone() {
    daytona.createTime(HOUR).blockTime(Duration.ZERO);
    FakeSandbox young = daytona.sandbox(backend.create("s2", HOUR, ample()));
    traffic.inject(1, "GET", new Fault.Then(young::delete));

    assertFails(SANDBOX_GONE, () -> attach(young).exec("true"));
  }

  @Test
  void anErroredSandboxSaysWhyAndCanBeDeleted() {
    box.fail("runner lost");

    assertFails(UPSTREAM_REJECTED, () -> sandbox.exec("true")).contains("runner lost");
    backend.delete(box.id(), ample());
    assertThat(daytona.sandboxes()).isEmpty();
  }

  @Test
  void keepAwakeRaisesAutoStopNeverLowersItAndLeavesTheToolboxAlone() {
    sandbox.keepAwakeFor(Duration.ofHours(2).plusSeconds(1));
    sandbox.keepAwakeFor(Duration.ofMinutes(1));

    assertThat(box.describe().path("autoStopInterval").asInt()).isEqualTo(126);
    assertThat(traffic.log("autostop")).hasSize(1);
    assertThat(traffic.log(FakeDaytona.TOOLBOX)).isEmpty();
  }

  @Test
  void keepAwakeRaisesAgainAfterARivalWroteLess() {
    ObjectNode stale = box.describe();
    Runnable rival =
        () -> {
          traffic.inject(1, "GET", new Fault.Answer(Reply.json(200, Json.text(stale))));
          attach(box).keepAwakeFor(Duration.ofHours(2));
        };
    traffic.inject(1, "autostop", new Fault.Then(rival));

    sandbox.keepAwakeFor(Duration.ofHours(3));

    assertThat(traffic.log("autostop/125")).hasSize(1);
    assertThat(box.describe().path("autoStopInterval").asInt()).isEqualTo(185);
  }

  @Test
  void keepAwakeLeavesASandboxThatNeverStopsAsItIs() {
    describeAs(box.describe().put("autoStopInterval", 0));

    sandbox.keepAwakeFor(HOUR);

    assertThat(traffic.log("autostop")).isEmpty();
  }

  @Test
  void keepAwakeRestartsAnIdleClockThatIsOverAMinuteOldOrMakesNoSense() {
    Instant now = Instant.now();
    for (Object last : List.of(now.minusSeconds(61), now.plus(HOUR), "", "soon")) {
      box.set("lastActivityAt", last.toString());

      sandbox.keepAwakeFor(HOUR);

      assertThat(Instant.parse(box.describe().path("lastActivityAt").asText()))
          .isBetween(now, Instant.now());
    }
  }

  @Test
  void keepAwakeSpendsNoRequestOnAnIdleClockThatHasJustBeenRestarted() {
    box.set("lastActivityAt", Instant.now().toString());

    sandbox.keepAwakeFor(HOUR);

    assertThat(traffic.log("last-activity")).isEmpty();
  }

  @Test
  void stopWaitsAndEndsTheProcessesEvenIfItsRequestIsDoubled() {
    sandbox.exec("sleep 600 </dev/null >/dev/null 2>&1 &");
    await().until(() -> !box.pids().isEmpty());
    daytona.transitionTime(Duration.ofMillis(200));
    traffic.inject(1, "/stop", Fault.PERFORM_TWICE);

    sandbox.stop();

    assertThat(box.state()).isEqualTo("stopped");
    assertThat(box.pids()).isEmpty();
  }

  @Test
  void stopIsRefusedWhereItWouldDelete() {
    describeAs(box.describe().put("autoDeleteInterval", 0));

    assertFails(UNSUPPORTED, sandbox::stop);
    assertThat(box.state()).isEqualTo("started");
  }

  @Test
  void snapshotWaitsUntilItIsTaken() {
    daytona.transitionTime(Duration.ofMillis(300));

    sandbox.snapshot("mine");

    assertThat(box.state()).isEqualTo("started");
    assertFails(UPSTREAM_REJECTED, () -> sandbox.snapshot("mine")).contains("already exists");
  }

  @Test
  void expiryIsDaytonasTimeOfDestruction() {
    assertThat(sandbox.expiresAt()).isEmpty();

    describeAs(box.describe().put("autoDestroyAt", "2030-07-15T12:00:00.000Z"));

    assertThat(sandbox.expiresAt()).contains(Instant.parse("2030-07-15T12:00:00Z"));
  }

  private void describeAs(JsonNode record) {
    traffic.injectAlways("GET /api", new Fault.Answer(Reply.json(200, Json.text(record))));
  }
}
