package dev.offstage.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Cancellation;
import dev.offstage.session.Changes;
import dev.offstage.session.Effort;
import dev.offstage.session.McpServer;
import dev.offstage.session.Message;
import dev.offstage.session.PushRequest;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import dev.offstage.session.TurnReport;
import dev.offstage.session.TurnSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What both forms of the client must do alike. */
abstract class ClientConformance {
  static final SessionSpec MOCK = SessionSpec.of("mock");
  static final Map<String, String> KEY = Map.of("ANTHROPIC_API_KEY", "sk-made-up-key");

  Workbench machine;
  Client client;

  abstract Client connect();

  @BeforeEach
  void setUp(@TempDir Path scratch) throws IOException {
    machine = new Workbench(scratch);
    client = connect();
  }

  @Test
  void aTurnIsFollowedInOneLoopAndAwaitedInOneCall() {
    TurnHandle turn = client.run("mock", machine.folder(), "héllo 日本 😀");

    assertThat(turn.events()).last().isEqualTo(new Event.End(null));
    assertThat(wordsOf(turn)).isEqualTo("héllo 日本 😀");
    TurnReport report = turn.await();
    assertThat(report.stopReason()).isEqualTo(StopReason.FINISHED);
    assertThat(report.cwd()).isEqualTo(machine.folder().toString());
    assertThat(turn.isNew()).isTrue();
  }

  @Test
  void sessionsAndTurnsAreListedUntilTheyAreDeleted() {
    SessionHandle session = client.create(MOCK);
    assertThat(session.latestTurn()).isEmpty();
    assertThat(session.cancel()).isEqualTo(new Cancellation(null, RunPhase.IDLE));
    session.start("one").await();
    TurnReport command = session.start(Task.command("echo two; exit 3")).await();

    assertThat(command.exitCode()).isEqualTo(3);
    assertThat(command.text()).isEqualToIgnoringNewLines("two");
    assertThat(session.turns())
        .extracting(TurnSummary::prompt, TurnSummary::command, TurnSummary::stopReason)
        .containsExactly(
            tuple("one", null, StopReason.FINISHED),
            tuple(null, "echo two; exit 3", StopReason.COMMAND_FAILED));
    assertThat(client.sessions()).map(SessionSummary::sessionId).containsExactly(session.id());

    session.delete();
    assertThat(client.sessions()).isEmpty();
    assertFails(ErrorCode.SESSION_NOT_FOUND, session::status);
  }

  @Test
  void aRunningTurnIsWaitedForWithinALimitAndCancelled() {
    TurnHandle turn = client.start(MOCK, Task.command("sleep 300"));

    assertThat(turn.await(Duration.ofMillis(60))).isEmpty();
    assertFails(ErrorCode.TURN_RUNNING, () -> turn.session().start("next"));
    assertFails(ErrorCode.NOT_FOUND, () -> turn.session().approve("none", true, null));
    assertThat(turn.session().cancel()).isEqualTo(new Cancellation("first", RunPhase.CANCELLED));
    assertThat(turn.await().stopReason()).isEqualTo(StopReason.CANCELLED);
  }

  @Test
  void everyOptionReachesTheAgent() throws Exception {
    machine.fakeClaude("{ echo \"$*\"; cat; cat given.txt made.txt; echo \"$A $B\"; } >seen");
    SessionOptions session =
        SessionOptions.builder()
            .model("claude-opus-5-5")
            .env(Map.of("A", "session"))
            .setup(List.of("echo by-setup >made.txt"))
            .mcpServers(Map.of("docs", McpServer.stdio("true", List.of(), Map.of())))
            .build();
    TurnOptions options =
        TurnOptions.builder()
            .env(Map.of("ANTHROPIC_API_KEY", "k", "B", "turn"))
            .history(List.of(new Message("user", "earlier words")))
            .permissions(Permissions.ASK)
            .budget(Budget.none().withUsd(1.5).withTokens(1000).withToolCalls(3))
            .effort(Effort.HIGH)
            .idleTimeout(Duration.ofMinutes(5))
            .fresh(true)
            .files(List.of(TurnFile.ofText("given.txt", "by-files\n")))
            .outputSchema(Json.object().put("type", "object"))
            .build();

    TurnReport report =
        client
            .start(
                SessionSpec.of("claude").in(machine.folder()).with(session),
                Task.prompt("go").with(options))
            .await();

    assertThat(machine.folder().resolve("seen"))
        .as(report.toString())
        .content()
        .contains(
            "claude-opus-5-5",
            "high",
            "mcp-config",
            "earlier words",
            "by-files",
            "by-setup",
            "session turn");
    assertThat(report.permissions()).isEqualTo(Permissions.ASK);
    assertThat(report.outputError()).isNotNull();
    assertThat(client.session(report.sessionId()).start(Task.command("true")).await().permissions())
        .isEqualTo(Permissions.SAFE);
  }

  @Test
  void theToolsAndTheDiffSeeTheSessionsFolder() throws Exception {
    machine.commit();
    SessionHandle session = client.create(MOCK.in(machine.folder()));
    machine.sh("printf 'one\\ntwo\\n' >a.txt; echo x >'b c+d.log'; echo x >e.tmp");

    assertThat(session.read("a.txt", 2, 1).output()).contains("2: two").doesNotContain("1: one");
    assertThat(session.grep("two", null, "*.txt").output()).contains("a.txt:2:two");
    assertThat(session.bash("rm a.txt").blocked()).isTrue();
    Changes changes = session.diff(List.of("b c+*.log", "*.tmp"));
    assertThat(changes.diff()).contains("+two").doesNotContain(".log", ".tmp");
    assertThat(changes.omitted()).map(Changes.Omission::path).containsOnly("b c+d.log", "e.tmp");
  }

  @Test
  void aFailedCheckIsRepairedThenPushedAndNoneOfItRunsTwice() throws Exception {
    // It mends the file only when it has been told what the check printed.
    machine.fakeClaude("echo turn >>\"$COUNT\"; ! grep -q a-is-empty || echo fixed >a.txt");
    Path count = machine.root().resolve("count");
    SessionSpec session =
        SessionSpec.of("claude")
            .with(
                SessionOptions.builder()
                    .sessionId("s")
                    .repo(new Repo(machine.commit(), null))
                    .build());
    Task task =
        Task.prompt("Fix it")
            .with(
                TurnOptions.builder()
                    .env(Map.of("ANTHROPIC_API_KEY", "k", "COUNT", count.toString()))
                    .build());
    Check check =
        Check.of("[ -s a.txt ] || { printf '%s-is-empty' a; exit 1; }")
            .attempts(3)
            .thenPush(PushRequest.to("fix").build());

    CheckResult result = check.run(client.start(session, task));
    CheckResult repeat = check.run(client.start(session, task));

    assertThat(result.passed()).isTrue();
    assertThat(result.attempts()).isEqualTo(2);
    assertThat(result.usage().inputTokens()).isEqualTo(20);
    assertThat(machine.sh("git show fix:a.txt")).isEqualTo("fixed");
    assertThat(repeat.push().commit()).isEqualTo(result.push().commit());
    assertThat(count).hasContent("turn\nturn");
  }

  @Test
  void anyRouteTakesItsOwnJson() {
    ObjectNode started =
        client.call("POST", "/sessions", Json.object().put("provider", "mock").put("prompt", "hi"));
    String path = "/sessions/" + started.path("sessionId").asText();

    assertThat(
            client
                .call(
                    "GET",
                    path + "/events?wait=20&cursor=" + started.path("cursor").asText(),
                    Json.object())
                .path("turnId")
                .asText())
        .isEqualTo("first");
    assertThat(
            client
                .call("GET", "/sessions?limit=1&details=true", Json.object())
                .at("/sessions/0/prompt")
                .asText())
        .isEqualTo("hi");
    assertFails(
        ErrorCode.INVALID_REQUEST,
        () -> client.call("DELETE", path, Json.object().put("sessionId", "other")));
    assertFails(
        ErrorCode.INVALID_REQUEST, () -> client.call("DELETE", "/sessions/..", Json.object()));
    assertFails(ErrorCode.NOT_FOUND, () -> client.call("GET", "/nothing", Json.object()));
    assertThat(client.call("DELETE", path, Json.object())).isEmpty();
  }

  static String wordsOf(TurnHandle turn) {
    return turn.stream()
        .map(event -> event instanceof Event.Token token ? token.text() : "")
        .collect(Collectors.joining());
  }

  static OffstageException assertFails(ErrorCode code, ThrowingCallable call) {
    OffstageException failure = catchThrowableOfType(OffstageException.class, call);
    assertThat(failure).isNotNull();
    assertThat(failure.code()).as(failure.detail()).isEqualTo(code);
    return failure;
  }
}
