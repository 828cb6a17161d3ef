package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobExit.Reason;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.FieldSource;

/** Each way in which a real CLI was seen to stop gives its reason. */
class RecordedEndingsTest {
  private static final String TABLE = "/recordings/endings/endings.tsv";

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = TABLE, delimiter = '\t')
  void givesItsReasonAndNamesTheCause(ArgumentsAccessor row) {
    Ending ending = endingIn(row);
    boolean finished = row.getString(3).equals("finished");

    assertThat(ending.reason().wireName()).isEqualTo(row.getString(3));
    assertThat(ending.replay().phase()).isEqualTo(finished ? RunPhase.COMPLETED : RunPhase.FAILED);
    if (row.size() > 4) {
      assertThat(ending.notices() + " " + ending.error()).contains(row.getString(4));
    } else {
      assertThat(ending.notices()).isEmpty();
    }
    if (!finished) {
      assertThat(ending.error())
          .containsPattern("\\n.*(another prompt|prompt again|fresh conv).*$");
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = TABLE, delimiter = '\t')
  void givesTheSameWhereverAPollCutsTheLog(ArgumentsAccessor row) {
    Ending ending = endingIn(row);
    EventReader unpolled = ending.read();
    byte[] log = ending.log();

    for (int line = 0; line < log.length; line = Replay.endOfLine(log, line)) {
      EventReader first = ending.readUpTo((line + Replay.endOfLine(log, line)) / 2);
      EventReader second = ending.readFrom(Cursor.decode("s", first.cursor().encode("s")));

      assertThat(second.outcome()).isEqualTo(unpolled.outcome());
      assertThat(Stream.concat(first.events().stream(), second.events().stream()).toList())
          .isEqualTo(unpolled.events());
    }
  }

  /** A poll ends a turn that looks finished and stays quiet. That must change nothing. */
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = TABLE, delimiter = '\t')
  void looksFinishedOnlyWithTheReasonThatItEndsWith(ArgumentsAccessor row) {
    Ending ending = endingIn(row);
    byte[] log = ending.log();

    // After a time limit, a closing line at the very end may only answer our signal.
    int last = ending.exit().wroteOn() ? log.length - 1 : log.length;
    for (int end = Replay.endOfLine(log, 0); end <= last; end = Replay.endOfLine(log, end)) {
      EventReader poll = ending.readUpTo(end);
      if (poll.cursor().agentHasFinished()) {
        poll.finish(new JobExit(Reason.LINGER, 0, end, false, ""));
        assertThat(poll.outcome().stopReason()).as("at byte %d", end).isEqualTo(ending.reason());
      }
    }
  }

  @Test
  void aWakeUpIsWaitedForAndItsAbsenceIsNoSuccess() {
    Ending asleep = Ending.recorded("claude.wake_up").upTo("\"type\":\"result\"");

    assertThat(asleep.readUpTo(asleep.log().length).cursor().agentHasFinished()).isFalse();
    assertThat(asleep.error()).contains("scheduled a wake-up");
    assertThat(asleep.by(Reason.TIMEOUT, 0, "").reason()).isEqualTo(StopReason.TIMEOUT);
    assertThat(Ending.recorded("claude.wake_up").read().lastMessage()).isEqualTo("Woke.");
  }

  @Test
  void aBackgroundCommandIsAwaitedButCannotFailAnAgentThatHasAnswered() {
    Ending build = Ending.recorded("claude.command_awaited");
    Ending waiting = build.upTo("\"type\":\"result\"");

    assertThat(waiting.readUpTo(waiting.log().length).cursor().agentHasFinished()).isFalse();
    assertThat(waiting.by(Reason.STALLED, 1, "").reason()).isEqualTo(StopReason.FINISHED);
    assertThat(build.upTo("Built.").by(Reason.TIMEOUT, 0, "").reason())
        .isEqualTo(StopReason.TIMEOUT);
    assertThat(build.read().lastMessage()).isEqualTo("Built.");
  }

  @Test
  void aStreamThatIsCutAndRetriedGivesEachWordOnce() {
    assertThat(Ending.recorded("opencode.retried_stream").replay().text())
        .isEqualTo("Alpha Beta.Done.");
    assertThat(Ending.recorded("codex.retried_stream").replay().text())
        .isEqualTo("Alpha Beta.Done.");
    assertThat(Ending.recorded("codex.refusal_in_text").replay().text()).isEqualTo("Alpha");
  }

  @Test
  void openCodesSummaryIsPaidForButIsNoAnswer() {
    Ending ending = Ending.recorded("opencode.compaction_after_answer");

    assertThat(ending.replay().text()).isEqualTo("Answer.");
    assertThat(ending.read().usage().inputTokens()).isEqualTo(990_100);
    assertThat(Ending.recorded("opencode.compaction").replay().text()).isEqualTo("Done.");
  }

  @Test
  void claudesStructuredOutputIsTheAnswer() {
    assertThat(Ending.recorded("claude.schema").read().answer()).hasToString("{\"n\":1}");
  }

  @ParameterizedTest
  @FieldSource("dev.offstage.internal.agent.catalog.Recording#AGENTS")
  void aRejectedKeyIsUnauthorized(String agent) {
    Recording recording = Recording.of(agent, "auth_401");
    JobExit exit = JobExit.exited(recording.exitCode(), recording.log().length, "");

    assertThat(new Ending(agent, Conversation.NONE, recording.log(), exit).reason())
        .isEqualTo(StopReason.UNAUTHORIZED);
  }

  private static Ending endingIn(ArgumentsAccessor row) {
    Reason reason = Reason.valueOf(row.getString(1).toUpperCase(Locale.ROOT));
    return Ending.recorded(row.getString(0), reason, row.getInteger(2));
  }
}
