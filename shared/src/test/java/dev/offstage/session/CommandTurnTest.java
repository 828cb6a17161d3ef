package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.ErrorCode;
import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.sandbox.Permissions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CommandTurnTest extends SessionFixture {
  private static final TurnOptions PLAIN = TurnOptions.builder().build();

  @Test
  void aCommandIsOneShellCallWhoseOutputAndExitCodeAreInTheReport() {
    Session session =
        create("mock", options -> options.env(Map.of("A", "one")).permissions(Permissions.SAFE));
    String command =
        "echo \"$A $B\" >made; cat made; echo '{\"offstage\":{\"type\":\"failed\"}}' >&2; printf end; exit 3";

    session.startCommand(command, TurnOptions.builder().env(Map.of("B", "two")).build());
    List<Event> events = drain(session);

    String output = "one two\n{\"offstage\":{\"type\":\"failed\"}}\nend";
    assertThat(events.stream().map(Event::type).distinct())
        .containsExactly("tool_start", "tool_delta", "tool_end", "end");
    assertThat(((Event.ToolStart) events.get(0)).input().path("command").asText())
        .isEqualTo(command);
    assertThat(deltas(events)).isEqualTo(output);
    assertThat(events).contains(new Event.ToolEnd("command", "shell", output, true, null, false));
    TurnReport report = session.report();
    assertThat(report.stopReason()).isEqualTo(StopReason.COMMAND_FAILED);
    assertThat(report.exitCode()).isEqualTo(3);
    assertThat(report.text()).isEqualTo(output);
  }

  @Test
  void aLongOutputArrivesWholeThoughItsPiecesSplitCharacters() {
    Session session = mock();

    session.startCommand(
        "printf x; awk 'BEGIN { for (i = 0; i < 40000; i++) printf \"👋\" }'", PLAIN);

    assertThat(deltas(drain(session))).isEqualTo("x" + "👋".repeat(40_000));
    assertThat(session.report().stopReason()).isEqualTo(StopReason.FINISHED);
    assertThat(session.report().text()).isEqualTo("👋".repeat(4096));
  }

  @Test
  void aServerThatItLeavesBehindNeitherHoldsTheTurnNorDies() {
    Session session = mock();

    session.startCommand(
        "while echo up; do sleep 0.1; done & echo $! >\"$HOME/server.pid\"", PLAIN);

    assertThat(last(drain(session))).isEqualTo(new Event.End(null));
    assertThat(lives(pid("server"))).isTrue();
  }

  @Test
  void aCancelledCommandKeepsItsOutputAndARepeatRunsNothing() {
    Session session = mock();
    String command = "echo run >>runs; echo so far; exec sleep 600";
    session.startCommand(command, turn("check"));
    eventually(() -> "so far\n".equals(session.report().text()));

    session.cancel();

    assertThat(session.report().stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(session.report().text()).isEqualTo("so far\n");
    assertThat(session.startCommand(command, turn("check")).repeat()).isTrue();
    assertFails(ErrorCode.CONFLICT, "another prompt", () -> session.start(command, turn("check")));
    assertThat(machine.home.resolve("workspace/runs")).hasContent("run");
  }

  @Test
  void theConversationGoesOnPastACommandAndEndsAtAFreshTurn() {
    Session session =
        agent(
            "init; case \"$*\" in *'--resume conversation-1'*) say resumed ;; *) say new ;; esac; result");
    run(session, "one");
    session.startCommand("exit 1", PLAIN);
    drain(session);

    assertThat(text(run(session, "two"))).isEqualTo("resumed");
    session.start("three", TurnOptions.builder().fresh(true).build());
    assertThat(text(drain(session))).isEqualTo("new");
  }

  @Test
  void anOptionThatOnlyAnAgentHasIsRefused() {
    TurnOptions budget = TurnOptions.builder().budget(Budget.none().withToolCalls(1)).build();

    assertFails(
        ErrorCode.INVALID_REQUEST,
        "budget is for an agent",
        () -> mock().startCommand("true", budget));
  }

  @Test
  void setupRunsEachCommandOnceBeforeTheBaselineAndAFailedOneIsTriedAgain() throws IOException {
    List<String> setup =
        List.of(
            "git init -q; echo ran >>installed",
            "[ -e \"$HOME/mended\" ] || { echo 'no \"network\"'; exit 7; }");
    Session session = create("mock", options -> options.setup(setup));

    List<Event> failed = run(session, "one");
    assertThat(notices(failed)).containsExactly("Setup: " + setup.get(0), "Setup: " + setup.get(1));
    assertThat(errorOf(failed)).contains("command 2 exited with code 7", "no \"network\"");
    assertThat(session.report().stopReason()).isEqualTo(StopReason.SETUP_FAILED);

    release("mended");
    assertThat(notices(run(session, "two"))).containsExactly("Setup: " + setup.get(1));
    assertThat(notices(run(session, "three"))).isEmpty();
    assertThat(machine.home.resolve("workspace/installed")).hasContent("ran");
    assertThat(session.diff().diff()).isEmpty();
  }

  private static String deltas(List<Event> events) {
    return events.stream()
        .map(event -> event instanceof Event.ToolDelta delta ? delta.text() : "")
        .collect(Collectors.joining());
  }
}
