package dev.offstage.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.ErrorCode;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.PushRequest;
import dev.offstage.session.TurnOptions;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class InProcessClientTest extends ClientConformance {
  @Override
  Client connect() {
    return Client.builder().environment(machine.environment()).build();
  }

  @Test
  void anAgentGetsItsOwnKeyFromTheEnvironmentAndACommandDoesNot() throws Exception {
    machine.fakeClaude("echo \"$ANTHROPIC_API_KEY.$OPENAI_API_KEY\" >>seen");
    machine.environment().putAll(Map.of("ANTHROPIC_API_KEY", "mine", "OPENAI_API_KEY", "other"));

    TurnHandle first = connect().run("claude", machine.folder(), "one");
    first.await();
    SessionHandle session = first.session();
    session.start("two").await();
    session.start(Task.prompt("three").with(TurnOptions.builder().env(KEY).build())).await();
    session.start(Task.command("echo \"$ANTHROPIC_API_KEY.\" >>seen")).await();

    assertThat(machine.folder().resolve("seen")).hasContent("mine.\nmine.\nsk-made-up-key.\n.");
  }

  @Test
  void aCheckThatKeepsFailingUsesItsAttemptsAndPushesNothing() {
    CheckResult result =
        Check.of("echo no; exit 1")
            .attempts(2)
            .thenPush(PushRequest.to("fix").build())
            .run(client.start(MOCK, Task.prompt("try")));

    assertThat(result.passed()).isFalse();
    assertThat(result.attempts()).isEqualTo(2);
    assertThat(result.check().exitCode()).isEqualTo(1);
    assertThat(result.push()).isNull();
  }

  @Test
  void neitherAFailedAgentNorACancelledCheckLeadsToAnotherTurn() {
    TurnHandle keyless = client.run("claude", machine.folder(), "go");
    TurnHandle mock = client.start(MOCK, Task.prompt("go"));

    CheckResult unchecked = Check.of("true").attempts(2).run(keyless);
    CheckResult cancelled =
        Check.of("sleep 300")
            .attempts(2)
            .watchedBy(
                turn -> {
                  if (turn.id().contains("check")) {
                    turn.cancel();
                  }
                })
            .run(mock);

    assertThat(unchecked.passed()).isFalse();
    assertThat(keyless.session().turns()).hasSize(1);
    assertThat(cancelled.passed()).isFalse();
    assertThat(mock.session().turns()).hasSize(2);
  }

  @Test
  void aFirstTurnThatIsRefusedLeavesNoSessionBehind() {
    Task task =
        Task.prompt("hi")
            .with(TurnOptions.builder().permissions(Permissions.ALL).build())
            .withSecrets(List.of("NONE"));

    assertFails(ErrorCode.INVALID_REQUEST, () -> client.start(MOCK, task));
    assertThat(client.sessions()).isEmpty();
  }

  @Test
  void aNullIsRefusedByName() {
    SessionHandle session = client.session("s");
    Map<String, ThrowingCallable> calls =
        Map.of(
            "agent", () -> client.run(null, machine.folder(), "hi"),
            "folder", () -> client.run("mock", null, "hi"),
            "prompt", () -> client.run("mock", machine.folder(), null),
            "task", () -> client.start(MOCK, null),
            "sessionId", () -> client.session(null),
            "turnId", () -> session.turn(null),
            "command", () -> Check.of(null),
            "push", () -> session.push(null),
            "exclude", () -> session.diff(null));

    calls.forEach(
        (name, call) ->
            assertThat(assertFails(ErrorCode.INVALID_REQUEST, call))
                .hasMessage(name + " must not be null."));
  }
}
