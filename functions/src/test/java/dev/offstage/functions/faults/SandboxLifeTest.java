package dev.offstage.functions.faults;

import static dev.offstage.functions.faults.Caller.brief;
import static dev.offstage.functions.faults.Caller.payload;
import static dev.offstage.internal.route.LambdaFunction.CANCEL;
import static dev.offstage.internal.route.LambdaFunction.POLL;
import static dev.offstage.internal.route.LambdaFunction.START;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Fault;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What callers see when a sandbox is slow, stopped, broken or gone. */
@Execution(ExecutionMode.CONCURRENT)
@Timeout(180)
class SandboxLifeTest {
  private static final String DELETE = "'action':'delete'";

  private Cloud cloud;
  private Caller caller;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    cloud = new Cloud(folder);
    caller = cloud.cold();
  }

  @AfterEach
  void stop() {
    cloud.close();
  }

  private FakeSandbox startSleeper(String more) {
    caller.call(START, payload("s", Cloud.CLAUDE + ",'prompt':'one nap:600'" + more));
    Cloud.eventually(
        () ->
            brief(caller.call(POLL, payload("s", "'cursor':'start'")).path("events"))
                .contains("one"));
    return cloud.onlySandbox();
  }

  private String codeOf(LambdaFunction function, String sessionId, String fields) {
    return caller.send(function, payload(sessionId, fields)).path("code").asText();
  }

  private void assertDeleteLeavesNothing() {
    caller.call(CANCEL, payload("s", DELETE));
    assertThat(cloud.daytona.sandboxes()).isEmpty();
    assertThat(cloud.aws.items()).isEmpty();
  }

  @Test
  void aSlowSandboxIsNotReadyAndTheIdsOfTheAnswerCarryOnWithIt() {
    cloud.daytona.createTime(Duration.ofHours(1));

    JsonNode problem = caller.send(START, "{\"provider\":\"mock\",\"prompt\":\"one\"}");
    FakeSandbox sandbox = cloud.onlySandbox();
    sandbox.settle();
    String id = problem.path("sessionId").asText();
    JsonNode started =
        caller.call(
            START,
            payload(
                id,
                "'provider':'mock','prompt':'one','turnId':'"
                    + problem.path("turnId").asText()
                    + "'"));

    assertThat(problem.path("code").asText()).isEqualTo("sandbox_not_ready");
    assertThat(started.path("sandboxId").asText())
        .isEqualTo(sandbox.id())
        .isEqualTo(cloud.onlySandbox().id());
    assertThat(brief(caller.drain(id, false))).containsExactly("session", "one", "end");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTurnCaughtByAStopHasCrashedAndSaysWhyAndTheSessionGoesOn(boolean archived) {
    FakeSandbox sandbox = startSleeper("");

    if (archived) {
      sandbox.archive();
    } else {
      sandbox.stop();
    }

    List<JsonNode> events = caller.drain("s", true);
    assertThat(brief(events)).containsExactly("session", "one", "agent_crashed");
    assertThat(events.get(2).path("message").asText())
        .isEqualTo(
            "The sandbox stopped while the turn was running. The work so far is kept."
                + " Send another prompt to carry on.");
    caller.call(START, payload("s", "'prompt':'two'"));
    assertThat(brief(caller.drain("s", true))).containsExactly("session", "two", "end");
  }

  @Test
  void anErroredSandboxGivesDaytonasReasonAndCanBeDeleted() {
    startSleeper("").fail("runner lost its disk");

    JsonNode problem = caller.send(POLL, payload("s", ""));

    assertThat(problem.path("detail").asText()).contains("runner lost its disk");
    assertThat(problem.path("retryable").asBoolean(true)).isFalse();
    assertDeleteLeavesNothing();
  }

  @Test
  void aSandboxDeletedBehindOurBackIsGoneAndNotABadKey() {
    FakeSandbox sandbox = startSleeper("");
    sandbox.delete();
    sandbox.expireProxyCache();

    assertThat(
            List.of(
                codeOf(POLL, "s", ""),
                codeOf(CANCEL, "s", ""),
                codeOf(START, "s", "'prompt':'two'")))
        .containsOnly("sandbox_gone");
    assertDeleteLeavesNothing();
  }

  @Test
  void aDeleteDuringCreationLeavesNothing() {
    cloud.daytona.createTime(Duration.ofSeconds(2));
    CompletableFuture<JsonNode> create =
        CompletableFuture.supplyAsync(
            () -> cloud.cold().send(START, payload("s", Cloud.CLAUDE + ",'prompt':'nap:600'")),
            task -> new Thread(task).start());
    Cloud.eventually(() -> !cloud.daytona.sandboxes().isEmpty());

    caller.call(CANCEL, payload("s", DELETE));
    create.join();

    assertThat(cloud.daytona.sandboxes()).isEmpty();
    assertThat(cloud.aws.items()).isEmpty();
  }

  @Test
  void aSandboxThatVanishesDuringCreationDoesNotBlockTheId() {
    cloud.traffic.inject(
        1, "POST /api/sandbox$", new Fault.Then(() -> cloud.onlySandbox().delete()));
    String create = Cloud.CLAUDE + ",'prompt':'one'";

    assertThat(codeOf(START, "s", create)).isEqualTo("sandbox_gone");
    assertThat(cloud.aws.items()).isEmpty();

    caller.call(START, payload("s", create));
    assertThat(cloud.launches()).hasSizeLessThan(2);
    assertThat(brief(caller.drain("s", false))).containsExactly("session", "one", "end");
  }

  @Test
  void aFullQuotaIsRejectedAndLeavesNoEntry() {
    cloud.daytona.quota(0);

    assertThat(codeOf(START, "s", Cloud.CLAUDE)).isEqualTo("upstream_rejected");
    assertThat(cloud.aws.items()).isEmpty();
  }

  @Test
  void autoStopStaysAboveTheLongestTurnOfAnySessionInTheSandbox() {
    caller.call(START, payload("s", Cloud.CLAUDE));
    FakeSandbox sandbox = cloud.onlySandbox();

    caller.call(START, payload("s", "'prompt':'nap:600','timeoutSeconds':86400"));
    caller.call(
        START,
        payload(
            "guest",
            "'provider':'mock','prompt':'x','timeoutSeconds':5,'sandboxId':'"
                + sandbox.id()
                + "'"));

    assertThat(sandbox.describe().path("autoStopInterval").asInt()).isGreaterThan(24 * 60 + 1);
  }

  @Test
  void aGuestSessionTakesOnlyItselfAwayAndOutlivesItsHostAsGone() {
    FakeSandbox sandbox = startSleeper("");
    String guest = Cloud.CLAUDE + ",'prompt':'nap:600','sandboxId':'" + sandbox.id() + "'";
    long pid = caller.call(START, payload("guest", guest)).path("pid").asLong();
    caller.call(START, payload("other", guest));

    caller.call(CANCEL, payload("guest", DELETE));

    assertThat(sandbox.pids()).doesNotContain(pid);
    assertThat(caller.call(POLL, payload("s", "")).path("running").asBoolean()).isTrue();
    caller.call(CANCEL, payload("s", DELETE));
    assertThat(codeOf(POLL, "other", "")).isEqualTo("sandbox_gone");
    caller.call(CANCEL, payload("other", DELETE));
    assertThat(cloud.aws.items()).isEmpty();
  }

  @Test
  void aGuestInAnErroredSandboxCanStillBeDeleted() {
    FakeSandbox sandbox = startSleeper("");
    caller.call(START, payload("guest", "'provider':'mock','sandboxId':'" + sandbox.id() + "'"));
    sandbox.fail("runner lost its disk");

    caller.call(CANCEL, payload("guest", DELETE));

    assertDeleteLeavesNothing();
  }
}
