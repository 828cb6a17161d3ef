package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.Event.ToolEnd;
import dev.offstage.event.Event.ToolStart;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.RunPhase;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The real CLIs' output gives what the scripted model said and did. */
class RecordingsTest {
  private static final String RECORDINGS = "dev.offstage.internal.agent.catalog.Recording#all";
  private static final String AGENTS = "dev.offstage.internal.agent.catalog.Recording#AGENTS";

  @ParameterizedTest
  @MethodSource(RECORDINGS)
  void givesTheModelsWordsOnceAndTheRightOutcome(Recording recording) {
    Replay replay = recording.replay();

    assertThat(replay.text()).isEqualTo(recording.said());
    switch (recording.name()) {
      case "sigterm" -> assertThat(replay.phase()).isEqualTo(RunPhase.CRASHED);
      case "auth_401" -> assertThat(replay.error()).contains("Scripted invalid API key");
      case "server_500" -> assertThat(replay.error()).contains("Scripted server error");
      default -> {
        assertThat(replay.phase()).isEqualTo(RunPhase.COMPLETED);
        assertThat(replay.all(Event.Notice.class)).isEmpty();
      }
    }
    if (!recording.agent().equals("goose")) {
      Event session = new Event.Session(recording.about().get("session_id").asText());
      assertThat(replay.events()).startsWith(session).containsOnlyOnce(session);
    }
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void countsUsageForEachTurnAlone(String agent) {
    for (String name : List.of("text", "resume", "shell_ok", "shell_fail", "files")) {
      Recording recording = Recording.of(agent, name);
      int replies = recording.about().get("steps_played").size();
      Double cost = agent.equals("codex") || agent.equals("gemini") ? null : replies * 6 / 1e4;

      assertThat(recording.replay().all(Usage.class))
          .as(name)
          .containsExactly(new Usage(100L * replies, 20L * replies, 0L, cost));
    }
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void showsACommandAsTheModelWroteItWithItsOutput(String agent) {
    Replay replay = Recording.of(agent, "shell_ok").replay();

    ToolStart start = replay.all(ToolStart.class).get(0);
    assertThat(start.name()).isEqualTo("shell");
    assertThat(start.input().get("command").asText()).isEqualTo("echo one; sleep 1; echo two");
    assertThat(replay.all(ToolEnd.class))
        .singleElement()
        .matches(end -> end.id().equals(start.id()) && !end.isError())
        .matches(end -> end.output().strip().equals("one\ntwo"));
    assertThat(replay.liveOutput()).isEqualTo(agent.equals("pi") ? "one\ntwo\n" : "");
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void marksACommandThatFailed(String agent) {
    ToolEnd end = Recording.of(agent, "shell_fail").replay().all(ToolEnd.class).get(0);

    assertThat(end.output()).contains("partial", "boom");
    // Gemini CLI's own output does not say so. It takes our hook, which this run did not have.
    assertThat(end.isError()).isEqualTo(!agent.equals("gemini"));
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void namesFileToolsAndTheirPathsAlike(String agent) {
    Replay replay = Recording.of(agent, "files").replay();

    String reader = agent.equals("codex") || agent.equals("goose") ? "shell" : "read";
    List<ToolStart> starts = replay.all(ToolStart.class);
    assertThat(starts).map(ToolStart::name).containsExactly("write", "edit", reader);
    assertThat(starts)
        .filteredOn(start -> !start.name().equals("shell"))
        .map(start -> start.input().path("path").asText())
        .containsOnly("/workspace/demo/notes.txt");
    assertThat(replay.all(ToolEnd.class))
        .map(ToolEnd::isError)
        .containsExactly(false, false, false);
  }

  @ParameterizedTest
  @MethodSource(RECORDINGS)
  void givesTheSameEventsWhereverTheLogIsCutIntoPolls(Recording recording) {
    List<Event> whole = recording.replay().events();
    byte[] log = recording.log();
    Random random = new Random(1);

    assertThat(inPolls(recording, log, at -> Replay.endOfLine(log, at))).isEqualTo(whole);
    for (int longest : new int[] {log.length / 100, log.length / 20, log.length / 5, log.length}) {
      assertThat(inPolls(recording, log, at -> at + 1 + random.nextInt(longest))).isEqualTo(whole);
    }
  }

  @Test
  void coversEveryAgentThatIsACli() {
    assertThat(Agents.NAMES)
        .filteredOn(name -> !name.equals("mock") && !name.equals("builtin"))
        .containsExactlyInAnyOrderElementsOf(Recording.AGENTS);
  }

  private static List<Event> inPolls(Recording recording, byte[] log, IntUnaryOperator grow) {
    return Replay.inPolls(recording.agent(), recording.before(), log, recording.exitCode(), grow);
  }
}
