package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.Offstage;
import dev.offstage.error.ErrorCode;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.util.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What the job scripts promise, under every shell. */
@ParameterizedClass
@MethodSource("dev.offstage.session.Machine$Kind#available")
@Tag("slow")
class JobScriptsTest extends SessionFixture {
  @Parameter Machine.Kind kind;

  @Override
  Machine.Kind kind() {
    return kind;
  }

  @Test
  void aPromptFullOfShellSyntaxArrivesByteForByte() {
    String prompt = "--version 'a' \"b\" $(touch x) `touch y` \\n\t\0 %s 👋🏽\u2028\r\n\n";
    Session session = mock();

    List<Event> events = run(session, prompt);

    assertThat(events.get(0)).isEqualTo(new Event.Session(session.id()));
    assertThat(text(events)).isEqualTo(prompt);
    assertThat(last(events)).isEqualTo(new Event.End(null));
    assertThat(machine.home.resolve("workspace")).isEmptyDirectory();
  }

  @Test
  void aVariableThatTheShellKeepsForItselfStopsNeitherTheTurnNorTheOthers() {
    TurnOptions odd = TurnOptions.builder().env(Map.of("UID", "1000", "WORD", "kept")).build();
    Session session = agent("init; say \"$WORD\"; result");

    session.start("go", odd);

    assertThat(text(drain(session))).isEqualTo("kept");
  }

  @Test
  void aClosingLineThatOnlyAnswersTheTimeLimitIsNoSuccess() {
    Session session = agent("trap 'result; exit 0' TERM; init; sleep 600 & wait");

    session.start("go", TurnOptions.builder().timeout(Duration.ofSeconds(3)).build());

    assertThat(errorOf(drain(session))).contains("timed out");
  }

  @Test
  void aClosingLineThatOnlyAnswersTheClearingUpAfterACrashIsNoSuccess() {
    Session session = agent("trap 'result; exit 0' TERM; init; sleep 600 & mark agent $$; wait");
    Turn turn = session.start("go");
    pid("agent");

    kill(turn.pid());

    assertThat(last(drain(session))).isInstanceOf(Event.AgentCrashed.class);
  }

  @Test
  void aRepeatLaunchesNothingAndAnotherTurnMustWait() throws IOException {
    Session session = agent("echo run >>\"$HOME/runs\"; init; hold go; result");
    Turn first = session.start("one", turn("a"));

    Turn again = session.start("one", turn("a"));
    assertFails(ErrorCode.CONFLICT, "another prompt", () -> session.start("two", turn("a")));
    assertFails(ErrorCode.TURN_RUNNING, "Turn a", () -> session.start("two", turn("b")));
    release("go");
    drain(session);

    assertThat(List.of(first.repeat(), again.repeat())).containsExactly(false, true);
    assertThat(again.cursor()).isEqualTo(first.cursor());
    assertThat(session.start("one", turn("a")).runPhase()).isEqualTo(RunPhase.COMPLETED);
    assertThat(read(machine.home.resolve("runs"))).isEqualTo("run\n");
  }

  @Test
  void theSharedCursorGivesEachEventOnceAndHalfACharacterWaitsForTheRest() throws IOException {
    Session session =
        agent(
            "init; say one; say 👋 >line; head -c 98 line; mark half $$; hold go; tail -c +99 line; result");
    session.start("go");
    pid("half");

    List<Event> taken = new ArrayList<>(session.getEvents().events());
    EventPage idle =
        session.getEvents(PollOptions.builder().waitFor(Duration.ofMillis(300)).build());
    release("go");
    List<Event> all = drain(session);
    taken.addAll(session.getEvents().events());

    assertThat(idle.events()).isEmpty();
    assertThat(idle.running()).isTrue();
    assertThat(taken).isEqualTo(all);
    assertThat(text(taken)).isEqualTo("one👋");
    assertThat(Offstage.getSession(session.id(), machine).getEvents().events()).isEmpty();
  }

  @Test
  void cancelReachesEveryKindOfChildAndSparesANeighbour() {
    Session session =
        agent(
            """
            init
            [ "$prompt" != next ] || { result; exit; }
            [ "$prompt" != neighbour ] || { mark neighbour $$; exec sleep 600; }
            (nohup sleep 600 >/dev/null 2>&1 & mark orphan $!)
            ($(command -v setsid) sleep 600 & mark leader $!)
            trap '' TERM
            env -i /bin/sleep 600 & mark wiped $!
            mark agent $$
            wait
            """);
    Session neighbour = claude(options -> options.sessionId(session.id() + "-2"));
    neighbour.start("neighbour");
    Turn turn = session.start("go");
    List<Long> pids = List.of(pid("orphan"), pid("leader"), pid("wiped"), pid("agent"));
    machine.requests.set(0);

    assertThat(session.cancel()).isEqualTo(new Cancellation("first", RunPhase.CANCELLED));

    assertThat(machine.requests).hasValue(1);
    assertThat(pids).noneMatch(this::lives);
    eventually(() -> !lives(turn.pid()));
    assertThat(lives(pid("neighbour"))).isTrue();
    assertThat(last(drain(session))).isEqualTo(new Event.End("cancelled"));
    assertThat(session.cancel().runPhase()).isEqualTo(RunPhase.CANCELLED);
    assertThat(last(run(session, "next"))).isEqualTo(new Event.End(null));
  }

  @Test
  void aKilledAgentCrashesAndTakesItsToolsAlong() {
    Session session =
        agent("init; say before; echo words >&2; sleep 600 & mark tool $!; mark agent $$; wait");
    session.start("go");

    kill(pid("agent"));

    List<Event> events = drain(session);
    assertThat(text(events)).isEqualTo("before");
    assertThat(last(events))
        .isEqualTo(
            new Event.AgentCrashed(
                "The agent exited with code 137 (signal 9, SIGKILL) before it finished. The work so far is kept. Send another prompt to carry on.",
                "words\n"));
    assertThat(lives(pid("tool"))).isFalse();
  }

  @Test
  void aKilledWrapperIsNoticedByTheNextPoll() {
    Session session =
        agent(
            "init; say before; [ \"$prompt\" = go ] || { result; exit; }; mark agent $$; exec sleep 600");
    Turn turn = session.start("go");
    long agent = pid("agent");

    kill(turn.pid());

    EventPage page = session.getEvents(turn.cursor());
    assertThat(text(page.events())).isEqualTo("before");
    assertThat(page.runPhase()).isEqualTo(RunPhase.CRASHED);
    assertThat(lives(agent)).isFalse();
    assertThat(last(run(session, "next"))).isEqualTo(new Event.End(null));
  }

  @Test
  void theTimeLimitHoldsWithNobodyPollingEvenAfterTheWrapperIsKilled() {
    Session session = agent("init; mark agent $$; exec sleep 600");
    Turn turn = session.start("go", TurnOptions.builder().timeout(Duration.ofSeconds(6)).build());
    long agent = pid("agent");
    ProcessHandle.of(turn.pid()).ifPresent(ProcessHandle::destroyForcibly);

    eventually(() -> Files.exists(fileOf(session, "turns/first/exit")));

    assertThat(lives(agent)).isFalse();
    assertThat(errorOf(drain(session))).contains("timed out", "6 seconds");
    assertThat(session.status().runPhase()).isEqualTo(RunPhase.FAILED);
  }

  @Test
  void theTimerOfAKilledWrapperGoesWhenAPollEndsTheTurn() {
    Session session = agent("init; mark agent $$; exec sleep 600");
    ProcessHandle wrapper = ProcessHandle.of(session.start("go").pid()).orElseThrow();
    long agent = pid("agent");
    // The agent, the timer, and the timer's sleep.
    eventually(() -> wrapper.descendants().count() == 3);
    List<Long> ours = wrapper.descendants().map(ProcessHandle::pid).toList();
    // Stopped, the timer cannot see the end for itself, so it must be found.
    wrapper
        .children()
        .filter(child -> child.pid() != agent)
        .forEach(timer -> machine.exec("kill -STOP " + timer.pid()));
    wrapper.destroyForcibly();

    drain(session);

    eventually(() -> ours.stream().noneMatch(this::lives));
  }

  /** A turn that the release started is found by the mark that the release gave it. */
  @Test
  void aSandboxHasTheMarkThatTheReleaseGaveItWhateverBytesItsPathHolds() {
    StringBuilder path = new StringBuilder("\\303\\251");
    long released = (0xc3 * 257) + 0xa9;
    for (int value = 1; value < 256; value++) {
      path.append("\\%03o".formatted(value));
      released = (released * 257 + value) % 9_999_999_999_971L;
    }
    String mark = Script.load(Jobs.class, "parts/mark.sh").text();

    for (String locale : List.of("C", "C.UTF-8")) {
      String script =
          "LC_ALL=%s; root=$(printf '%s')\n%s echo $sandbox_mark".formatted(locale, path, mark);
      assertThat(machine.exec(script).output()).isEqualTo(released + "\n");
    }
  }

  @Test
  void anAgentThatHasFinishedButLingersIsEndedOnceItHasBeenQuiet() throws IOException {
    Session session = agent("init; say done; result; mark agent $$; exec sleep 600");
    session.start("go");
    long agent = pid("agent");
    EventPage early = session.getEvents(session.getEvents(PollOptions.START).cursor());

    Files.setLastModifiedTime(
        fileOf(session, "turns/first/log"), FileTime.from(Instant.now().minusSeconds(31)));

    assertThat(early.running()).isTrue();
    assertThat(last(session.getEvents(early.cursor()).events())).isEqualTo(new Event.End(null));
    assertThat(lives(agent)).isFalse();
  }

  @Test
  void aGoodTurnLeavesItsServerAndNothingElseUntilTheSessionIsDeleted() {
    Session session =
        agent(
            "init; (hold go; say late; mark wrote $$; exec sleep 600) & mark server $!; hold end; result");
    Turn turn = session.start("go");
    long server = pid("server");
    eventually(() -> ProcessHandle.of(turn.pid()).orElseThrow().children().count() == 2);
    List<Long> ours =
        ProcessHandle.of(turn.pid()).orElseThrow().children().map(ProcessHandle::pid).toList();
    machine.exec("touch end");
    List<Event> events = drain(session);
    machine.exec("touch go");
    pid("wrote");

    eventually(() -> !lives(turn.pid()) && ours.stream().noneMatch(this::lives));
    assertThat(drain(session)).isEqualTo(events);
    assertThat(lives(server)).isTrue();
    session.delete();
    assertThat(lives(server)).isFalse();
    assertThat(fileOf(session, "").getParent()).isEmptyDirectory();
    assertFails(ErrorCode.SESSION_NOT_FOUND, session.id(), session::status);
  }

  @Test
  void theAgentGetsItsVariablesTheUsersUmaskAndNothingOfOurs() {
    Session session =
        agent(
            "init; env >env; umask >umask; sh -c 'kill -INT $$; echo >survived'; mark agent $$; hold go; result");
    String secret = "it's $(a) \"secret\"";
    session.start(
        "go", TurnOptions.builder().env(Map.of("TOKEN", secret, "turn_dir", "x")).build());

    assertThat(filesWith("$(a) \"secret")).noneMatch(file -> file.contains(".offstage"));
    pid("agent");

    assertThat(filesWith("$(a) \"secret")).containsExactly("./workspace/env");
    assertThat(read(machine.home.resolve("workspace/env")))
        .contains("TOKEN=" + secret)
        .doesNotContain("\nIN_");
    assertThat(read(machine.home.resolve("workspace/umask")))
        .isEqualTo(machine.exec("umask").output());
    assertThat(machine.home.resolve("workspace/survived"))
        .as("SIGINT is not ignored")
        .doesNotExist();
    assertThat(machine.exec("ls -l .offstage/sessions/*/context.json").output())
        .startsWith("-rw-------");
  }
}
