package dev.offstage.internal.backend.daytona;

import static dev.offstage.error.ErrorCode.CONFLICT;
import static dev.offstage.error.ErrorCode.INVALID_REQUEST;
import static dev.offstage.error.ErrorCode.SANDBOX_GONE;
import static dev.offstage.error.ErrorCode.SANDBOX_NOT_READY;
import static dev.offstage.error.ErrorCode.UPSTREAM_REJECTED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.daytona.Daytona;
import dev.offstage.sandbox.daytona.DaytonaSandbox;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DaytonaBackendTest extends OnFakeDaytona {
  private static final String CREATE = "POST /api/sandbox$";

  @Test
  void aSandboxIsMadeWithALabelAndTimersAndNoVariables() throws IOException {
    Map<String, String> settings =
        Map.of("DAYTONA_TARGET", "eu", "OFFSTAGE_SNAPSHOT", "daytona-large");

    backend(settings, FakeDaytona.API_KEY, "data:<b>www.").create("s1", "pi", HOUR, ample());

    ObjectNode request = (ObjectNode) lastBody(CREATE);
    assertThat(request.remove("name").asText()).matches("offstage-[0-9a-f]{32}");
    assertThat(request)
        .isEqualTo(
            Json.parse(
                """
                {"labels": {"offstage.session": "s1", "offstage.provider": "pi"},
                 "autoStopInterval": 65, "autoArchiveInterval": 20160,
                 "autoDeleteInterval": 10080, "snapshot": "daytona-large", "target": "eu"}
                """));
  }

  @Test
  void autoStopIsNeverOff() throws IOException {
    backend.create("s1", Duration.ZERO, ample());

    assertThat(lastBody(CREATE).path("autoStopInterval").asInt()).isEqualTo(5);
  }

  @Test
  void sixteenRacingCreatesGiveOneSandbox() throws Exception {
    daytona.createTime(Duration.ofMillis(200));
    Callable<String> create = () -> backend.create("s1", HOUR, ample());
    ExecutorService threads = Executors.newCachedThreadPool();

    List<Future<String>> ids = threads.invokeAll(Collections.nCopies(16, create));
    threads.shutdown();

    assertThat(daytona.sandboxes()).hasSize(1);
    for (Future<String> id : ids) {
      assertThat(id.get()).isEqualTo(daytona.sandboxes().get(0).id());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"429", "500", "502", "drop", "twice"})
  void aFaultInCreateStillGivesOneSandbox(String fault) {
    traffic.inject(1, Fault.named().get(fault));

    FakeSandbox box = create();

    assertThat(daytona.sandboxes()).containsExactly(box);
  }

  @Test
  void aFullQuotaRefusesANewSessionButNotARepeat() {
    daytona.quota(1);
    FakeSandbox first = create();

    assertThat(create()).isSameAs(first);
    assertFails(UPSTREAM_REJECTED, () -> backend.create("s2", HOUR, ample()))
        .contains("Total disk limit exceeded", "raise the quota");
  }

  @Test
  void anUnknownSnapshotIsRefusedInDaytonasWords() {
    DaytonaBackend odd = backend(Map.of("OFFSTAGE_SNAPSHOT", "typo"), FakeDaytona.API_KEY, "a");

    assertFails(UPSTREAM_REJECTED, () -> odd.create("s1", HOUR, ample()))
        .contains("Snapshot typo not found");
  }

  @Test
  void aSlowCreationGivesItsIdThenNotReadyThenTheSameSandbox() {
    daytona.createTime(HOUR);

    String id = backend.create("s1", HOUR, Deadline.after(Duration.ofSeconds(4)));

    assertFails(SANDBOX_NOT_READY, () -> backend.attach(id, brief()).exec("true"))
        .contains("creating");
    assertThat(backend.create("s1", HOUR, ample())).isEqualTo(id);
    traffic.inject(2, "GET", new Fault.Then(daytona.sandbox(id)::settle));
    assertThat(backend.attach(id, ample()).exec("echo up$OFFSTAGE_WOKEN").output())
        .isEqualTo("up\n");
  }

  @Test
  void aSandboxThatFailsToStartIsDeletedSoThatARepeatCanSucceed() {
    daytona.failStarts("image has no shell");

    assertFails(UPSTREAM_REJECTED, this::create).contains("image has no shell");

    assertThat(daytona.sandboxes()).isEmpty();
    daytona.failStarts(null);
    assertThat(create().state()).isEqualTo("started");
  }

  @Test
  void aSessionOwnsOnlyWhatItsDeploymentMadeForIt() {
    FakeSandbox box = create();
    DaytonaBackend other = backend(Map.of(), FakeDaytona.API_KEY, "other stack");

    assertThat(backend.findOwnedBy("s1", ample())).contains(box.id());
    assertThat(backend.findOwnedBy("S1", ample())).isEmpty();
    assertThat(other.findOwnedBy("s1", ample())).isEmpty();
    assertThat(other.create("s1", HOUR, ample())).isNotEqualTo(box.id());
  }

  @Test
  void aSandboxWithTheNameButNotTheLabelIsNotOurs() {
    ObjectNode relabelled = create().describe();
    relabelled.putObject("labels").put("offstage.session", "s2");
    traffic.injectAlways("GET", new Fault.Answer(Reply.json(200, Json.text(relabelled))));

    assertThat(backend.findOwnedBy("s1", ample())).isEmpty();
    assertFails(CONFLICT, this::create);
  }

  @Test
  void resolveGivesTheIdOfAnExistingSandbox() {
    FakeSandbox box = create();

    assertThat(backend.resolve(box.name(), ample())).isEqualTo(box.id());
    assertFails(SANDBOX_GONE, () -> backend.resolve("missing", ample()));
    assertFails(INVALID_REQUEST, () -> backend.resolve("..", ample()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"500", "502", "drop", "twice"})
  void deleteSurvivesAFaultAndARepeat(String fault) {
    FakeSandbox box = create();
    daytona.transitionTime(HOUR);
    traffic.inject(1, Fault.named().get(fault));

    backend.delete(box.id(), ample());
    assertThat(box.state()).isEqualTo("destroying");
    assertThat(backend.findOwnedBy("s1", ample())).isEmpty();

    box.settle();
    backend.delete(box.id(), ample());
    assertThat(box.home()).doesNotExist();
  }

  @Test
  void deleteWaitsForACreationToEnd() {
    daytona.createTime(HOUR).blockTime(Duration.ZERO);
    FakeSandbox box = create();
    assertFails(SANDBOX_NOT_READY, () -> backend.delete(box.id(), brief()));
    traffic.inject(2, "DELETE", new Fault.Then(box::settle));

    backend.delete(box.id(), ample());

    assertThat(daytona.sandboxes()).isEmpty();
  }

  @Test
  void aBadKeyIsRejectedAtOnce() {
    DaytonaBackend wrong = backend(Map.of(), "dtn_wrong", "stack");

    assertFails(UPSTREAM_REJECTED, () -> wrong.create("s1", HOUR, ample()))
        .contains("DAYTONA_API_KEY")
        .doesNotContain("dtn_wrong");
    assertThat(traffic.count()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"dtn_secret\nmore", "dtn_secret\u00e9", "dtn_secret\0x", " \n"})
  void aKeyThatFitsNoHeaderIsRefusedWithoutBeingShown(String key) {
    Throwable failure =
        catchThrowable(() -> backend(Map.of(), key, "stack").findOwnedBy("s1", ample()));

    assertThat(failure)
        .hasMessageContaining("DAYTONA_API_KEY")
        .hasMessageNotContaining("secret")
        .hasNoCause();
    assertThat(traffic.count()).isZero();
  }

  @Test
  void whitespaceAroundAKeyAndASlashAfterTheUrlAreIgnored() {
    String id = create().id();
    Map<String, String> slash = Map.of("DAYTONA_API_URL", daytona.url() + "/");

    assertThat(backend(slash, " " + FakeDaytona.API_KEY + "\r\n", "a").resolve(id, ample()))
        .isEqualTo(id);
  }

  @Test
  void aKeyOrAnEscapeInDaytonasWordsIsNotPassedOn() {
    traffic.inject(1, answer(403, "no \u001b[2J for " + FakeDaytona.API_KEY + "!".repeat(9000)));

    assertFails(UPSTREAM_REJECTED, this::create)
        .contains("for [key]!")
        .doesNotContain("\u001b")
        .hasSizeLessThan(700);
  }

  @Test
  void aWrongUrlIsNotTakenForADeletedSandbox() {
    DaytonaBackend noScheme = backend(Map.of("DAYTONA_API_URL", "daytona"), "key", "stack");
    traffic.injectAlways("", answer(404, "Cannot GET /sandbox/a"));

    assertFails(UPSTREAM_REJECTED, () -> noScheme.resolve("a", ample())).contains("API_URL");
    assertFails(UPSTREAM_REJECTED, () -> backend.delete("a", ample())).contains("API_URL");
  }

  @Test
  void everyRequestIsReportedRetriesIncluded() {
    AtomicInteger requests = new AtomicInteger();
    Environment settings = new Environment(daytona.settings());
    create();
    traffic.inject(1, Fault.SERVER_ERROR);

    new DaytonaBackend(settings, () -> FakeDaytona.API_KEY, "stack", requests::incrementAndGet)
        .findOwnedBy("s1", ample());

    assertThat(requests).hasValue(2);
  }

  @Test
  void aLibraryUserCreatesAttachesAndDeletes() {
    Daytona account = Daytona.withKey(FakeDaytona.API_KEY).withUrl(daytona.url()).withTarget("eu");
    DaytonaSandbox made = account.create();
    made.exec("echo kept >file");
    made.snapshot("mine");

    assertThat(account.attach(made.id()).exec("cat file").output()).isEqualTo("kept\n");
    account.delete(made.id());
    assertFails(SANDBOX_GONE, () -> account.attach(made.id()));
    assertThat(account.withSnapshot("mine").create().readFile("file"))
        .asString(UTF_8)
        .isEqualTo("kept\n");
  }
}
