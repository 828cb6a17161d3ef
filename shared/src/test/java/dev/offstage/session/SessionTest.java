package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.Offstage;
import dev.offstage.error.ErrorCode;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.sandbox.Permissions;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest extends SessionFixture {
  private static final String RECORDS_ARGUMENTS = "echo \"$PWD $*\" >>\"$HOME/calls\"\n";

  @Test
  void aSessionWithoutATurnIsIdle() {
    Session session = mock();

    assertThat(session.getEvents())
        .isEqualTo(new EventPage(null, List.of(), RunPhase.IDLE, "start"));
    assertThat(session.status().runPhase()).isEqualTo(RunPhase.IDLE);
    assertThat(session.cancel()).isEqualTo(new Cancellation(null, RunPhase.IDLE));
    assertFails(ErrorCode.TURN_NOT_FOUND, "first", () -> session.status("first"));
  }

  @Test
  void creatingAgainIsHarmlessUnlessTheSettingsDiffer() {
    run(create("mock", options -> options.sessionId("s")), "kept");

    assertThat(create("Mock", options -> options.sessionId("s")).status().text()).isEqualTo("kept");
    assertFails(
        ErrorCode.CONFLICT,
        "other settings",
        () -> create("mock", options -> options.sessionId("s").model("slow")));
    assertFails(ErrorCode.SESSION_NOT_FOUND, "other", () -> Offstage.getSession("other", machine));
  }

  @Test
  void aCwdThatCannotBeMadeIsRefusedAndNoSessionIsLeft() {
    machine.exec("touch file");

    assertFails(
        ErrorCode.INVALID_REQUEST,
        "cwd",
        () -> create("mock", options -> options.sessionId("s").cwd("file/x")));
    assertThat(machine.home.resolve(".offstage/sessions")).isEmptyDirectory();
  }

  @Test
  void theLargestPromptAndVariablesArriveWhole() {
    Map<String, String> env = new HashMap<>(Map.of("ANTHROPIC_API_KEY", "k".repeat(65_536)));
    for (int i = 1; i < 16; i++) {
      env.put("BIG_" + i, "'é".repeat(21_845));
    }
    String prompt = "-$(x) '👋".repeat(95_325) + "\n";
    machine.install("claude", FAKE_CLAUDE + "cat >prompt; printf %s \"$BIG_15\" >variable; result");

    List<Event> events = run(create("claude", options -> options.env(env)), prompt);

    assertThat(errorOf(events)).isNull();
    assertThat(read(machine.home.resolve("workspace/prompt")).equals(prompt)).isTrue();
    assertThat(read(machine.home.resolve("workspace/variable"))).isEqualTo(env.get("BIG_15"));
    assertThat(text(run(mock(), prompt)).equals(prompt)).isTrue();
  }

  @Test
  void olderTurnsStayReadableAndTheSharedCursorMovesToTheNewest() {
    Session session = mock();
    Turn first = session.start("one two");
    List<Event> firstEvents = drain(session);
    run(session, "three");

    assertThat(text(session.getEvents().events())).isEqualTo("three");
    assertThat(session.getEvents(first.cursor()).events()).isEqualTo(firstEvents);
    assertThat(session.status("first"))
        .isEqualTo(new TurnStatus("mock", "first", RunPhase.COMPLETED, 0, null, "one two", null));
    assertThat(session.cancel("first").runPhase()).isEqualTo(RunPhase.COMPLETED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"claim", "claims", "turns", "turn", "session", "new", "log", "exit", "1"})
  void anIdMayBeTheNameOfOneOfOurFiles(String id) {
    Session session = create("mock", options -> options.sessionId(id));

    session.start("one", turn(id));
    assertThat(text(drain(session))).isEqualTo("one");
    assertThat(text(run(session, "two"))).isEqualTo("two");

    assertThat(session.status(id).text()).isEqualTo("one");
  }

  @Test
  void cancellingATurnThatDoesNotExistSparesTheOneThatRuns() {
    Session session = agent("init; mark agent $$; exec sleep 600");
    session.start("go");
    long agent = pid("agent");

    assertFails(ErrorCode.TURN_NOT_FOUND, "other", () -> session.cancel("other"));

    assertThat(lives(agent)).isTrue();
  }

  @Test
  void aCursorOfAnotherSessionOrOfADeletedNamesakeIsRefused() {
    Session session = create("mock", options -> options.sessionId("s"));
    String cursor = session.start("one").cursor();
    Session other = mock();
    other.start("one");
    session.delete();
    Session namesake = create("mock", options -> options.sessionId("s"));
    namesake.start("one");

    assertFails(ErrorCode.INVALID_REQUEST, "cursor", () -> other.getEvents(cursor));
    assertFails(ErrorCode.INVALID_REQUEST, "cursor", () -> namesake.getEvents(cursor));
  }

  @Test
  void aFollowUpResumesTheConversationInTheSameFolderEvenAfterALongLog() {
    machine.install(
        "claude", FAKE_CLAUDE + RECORDS_ARGUMENTS + "init; yes '{}' | head -n 400000; result");
    String id = claude(options -> options.cwd("a folder")).id();

    run(Offstage.getSession(id, machine), "one");
    run(Offstage.getSession(id, machine), "two");

    List<String> calls = read(machine.home.resolve("calls")).lines().toList();
    assertThat(calls).allMatch(call -> call.startsWith(machine.home + "/a folder "));
    assertThat(calls.get(0)).doesNotContain("--resume");
    assertThat(calls.get(1)).contains("--resume conversation-1");
  }

  @Test
  void aRejectedResumeSaysSoAndTheNextTurnStartsAfresh() {
    Session session =
        agent("case $* in *--resume*) echo 'No such id' >&2; exit 0 ;; esac; init; result");
    run(session, "one");

    assertThat(errorOf(run(session, "two")))
        .contains("failed to resume", "starts afresh", "No such id");
    assertThat(errorOf(run(session, "three"))).isNull();
  }

  @Test
  void oneUnrelatedFailureToStartDoesNotCostTheConversation() {
    Session session =
        agent(
            RECORDS_ARGUMENTS
                + "[ \"$prompt\" != bad ] || { echo 'out of memory' >&2; exit 1; }; init; result");
    run(session, "one");

    assertThat(errorOf(run(session, "bad"))).contains("tries once more", "out of memory");
    run(session, "three");

    assertThat(read(machine.home.resolve("calls")).lines().skip(2))
        .singleElement()
        .asString()
        .contains("--resume");
  }

  @Test
  void anAgentThatPrintsNoJsonCrashesWithItsExitCodeAndWords() {
    Session session = agent("echo 'Please log in.' >&2; exit 52");

    assertThat(last(run(session, "go")))
        .isEqualTo(
            new Event.AgentCrashed(
                "The agent exited with code 52 before it finished. The work so far is kept. Send another prompt to carry on.",
                "Please log in.\n"));
    assertThat(session.status().exitCode()).isEqualTo(52);
  }

  @Test
  void aSuccessfulClosingLineOutranksTheExitCode() {
    assertThat(errorOf(run(agent("init; result; exit 3"), "go"))).isNull();
  }

  @Test
  void missingCredentialsAreNamedBeforeAnythingRuns() {
    machine.install("claude", "touch ran");

    assertThat(errorOf(run(create("claude", options -> options), "go")))
        .contains("ANTHROPIC_API_KEY");
    assertThat(machine.home.resolve("workspace/ran")).doesNotExist();
  }

  @Test
  void aTwelveMegabyteLineIsReadAndOneOverSixteenIsSkipped() {
    Session session =
        agent(
            """
            big() {
              printf '{"type":"user","message":{"content":[{"type":"tool_result","tool_use_id":"t","content":"'
              head -c "$1" /dev/zero | tr '\\0' x
              echo '"}]}}'
            }
            init; big 12000000; big 17000000; say after; result
            """);

    List<Event> events = run(session, "go");

    assertThat(events)
        .filteredOn(Event.ToolEnd.class::isInstance)
        .singleElement()
        .matches(end -> ((Event.ToolEnd) end).truncated());
    assertThat(notices(events)).singleElement().asString().contains("16 MiB");
    assertThat(text(events)).isEqualTo("after");
  }

  @Test
  void aSecondStatusOfALongLogReadsOnlyWhatIsNew() throws IOException {
    Session session = agent("init; say kept; yes '{\"type\":\"noise\"}' | head -n 400000; result");
    run(session, "go");
    TurnStatus first = session.status();
    machine.requests.set(0);

    assertThat(session.status()).isEqualTo(first).extracting(TurnStatus::text).isEqualTo("kept");
    assertThat(machine.requests).hasValue(1);

    Files.writeString(fileOf(session, "turns/first/summary"), "77 {damaged");
    assertThat(session.status()).isEqualTo(first);
  }

  @Test
  void aWaitOutlastsLinesThatGiveNoEventAndHalfALine() throws IOException {
    Session session =
        agent(
            "init; mark agent $$; hold a; echo '{}'; printf '{'; hold b; echo '}'; say news; hold never");
    session.start("go");
    pid("agent");
    String cursor = session.getEvents(PollOptions.START).cursor();
    release("a");
    eventually(() -> read(fileOf(session, "turns/first/log")).endsWith("{"));
    machine.requests.set(0);

    EventPage quiet =
        session.getEvents(
            PollOptions.builder().cursor(cursor).waitFor(Duration.ofSeconds(2)).build());
    int requests = machine.requests.get();
    release("b");

    assertThat(quiet.events()).isEmpty();
    assertThat(requests).as("it does not spin on the half line").isLessThanOrEqualTo(3);
    assertThat(text(waitFrom(session, quiet.cursor()).events())).isEqualTo("news");
  }

  @Test
  void aRecycledPidIsNeitherTakenForTheTurnNorKilled() throws IOException {
    Session session = agent("init; mark agent $$; exec sleep 600");
    Turn turn = session.start("go");
    long agent = pid("agent");
    kill(turn.pid());
    kill(agent);
    long stranger =
        Long.parseLong(
            machine.exec("sleep 1; sleep 600 >/dev/null 2>&1 & echo $!").output().strip());
    try {
      for (String file : List.of("turns/first/claim", "turns/first/processes")) {
        String record = read(fileOf(session, file));
        Files.writeString(
            fileOf(session, file),
            record
                .replace(" " + turn.pid() + " ", " " + stranger + " ")
                .replace(agent + "/", stranger + "/"));
        assertThat(read(fileOf(session, file))).contains(Long.toString(stranger));
      }

      assertThat(session.getEvents().runPhase()).isEqualTo(RunPhase.CRASHED);
      assertThat(session.cancel().runPhase()).isEqualTo(RunPhase.CRASHED);
      assertThat(lives(stranger)).isTrue();
    } finally {
      kill(stranger);
    }
  }

  @Test
  void aWrapperThatIsAZombieIsDead() throws Exception {
    // This setsid stays as the wrapper's parent, and never reaps it.
    Files.delete(folder.resolve("tools/setsid"));
    machine.install(
        "setsid", "shift; \"$@\" & echo $$ >\"$HOME/parent.pid\"; exec sleep 600 >/dev/null 2>&1");
    Session session = agent("init; say before; mark agent $$; exec sleep 600");
    Thread starter = new Thread(() -> session.start("go"));
    starter.start();
    try {
      long agent = pid("agent");
      long wrapper = ProcessHandle.of(agent).orElseThrow().parent().orElseThrow().pid();
      kill(wrapper);
      assertThat(machine.exec("/bin/ps -o stat= -p " + wrapper).output().strip()).startsWith("Z");

      List<Event> events = drain(session);

      assertThat(text(events)).isEqualTo("before");
      assertThat(last(events)).isInstanceOf(Event.AgentCrashed.class);
      assertThat(lives(agent)).isFalse();
    } finally {
      kill(pid("parent"));
      starter.join();
    }
  }

  @Test
  void deleteEndsWhatTheBashToolLeftRunning() {
    Session session = create("mock", options -> options.permissions(Permissions.ALL));
    session.workspace().bash().call("sleep 600 >/dev/null 2>&1 & echo $! >~/server.pid");
    assertThat(lives(pid("server"))).isTrue();

    session.delete();

    assertThat(lives(pid("server"))).isFalse();
  }

  @Test
  void aRejectionInColourIsUnderstoodAndShownPlain() {
    Session session =
        agent(
            "case $* in *--resume*) printf 'Error: \\033[0mSession not found' >&2; exit 1 ;; esac; init; result");
    run(session, "one");

    assertThat(errorOf(run(session, "two"))).contains("starts afresh", "Error: Session not found");
  }

  @Test
  void statusGivesTheLastMessageWithAllOfItsBlocks() {
    Session session =
        agent(
            """
            block() { printf '{"type":"assistant","message":{"id":"%s","content":[{"type":"text","text":"%s"}]}}\\n' "$@"; }
            block m1 earlier; block m2 la; block m2 st; result
            """);
    run(session, "go");

    assertThat(session.status().text()).isEqualTo("last");
  }

  @Test
  void aLocalWorkdirStaysUnderItsRoot() {
    assertThat(Offstage.localWorkdir("team", "a b").toString())
        .endsWith("/offstage-workspaces/team/a b");
    assertFails(ErrorCode.INVALID_REQUEST, "leads out", () -> Offstage.localWorkdir("a", "../.."));
    assertFails(ErrorCode.INVALID_REQUEST, "leads out", () -> Offstage.localWorkdir("/etc"));
  }
}
