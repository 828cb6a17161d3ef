package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.job.JobQuery;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.util.Deadline;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class TurnLimitsTest extends SessionFixture {
  private static final TurnOptions IDLE =
      TurnOptions.builder().turnId("t").idleTimeout(Duration.ofSeconds(1)).build();

  @Test
  void aSilentTurnEndsAsStalledWithNobodyPolling() {
    Session session = agent("trap 'result; exit 0' TERM; init; mark agent $$; sleep 600 & wait");

    session.start("go", IDLE);
    eventually(() -> Files.exists(fileOf(session, "turns/t/exit")));

    assertThat(lives(pid("agent"))).isFalse();
    assertThat(session.report().stopReason()).isEqualTo(StopReason.STALLED);
  }

  @Test
  void neitherSteadyOutputNorAWaitForApprovalCountsAsSilence() {
    Session session =
        agent(
            """
            asks=$OFFSTAGE_AGENT_DIR/approvals; mkdir -p "$asks"; echo '1 t hook' >"$asks/a.request"
            init; sleep 3.5; say a; echo '1 true null' >"$asks/a.answer"
            for i in $(seq 30); do say .; sleep 0.1; done; result
            """);

    session.start("go", IDLE);

    assertThat(last(drain(session))).isEqualTo(new Event.End(null));
  }

  @Test
  void aScriptOfTheTurnCanEndItForItsOwnReason() {
    Session session =
        agent(
            """
            init; echo '{"offstage":{"type":"stop","reason":"budget","message":"Used up."}}'
            HOME=/nowhere sh "$OFFSTAGE_TURN_DIR/wrapper.sh" halt && say 'went on'; sleep 600
            """);

    List<Event> events = run(session, "go");

    assertThat(text(events)).isEmpty();
    assertThat(errorOf(events)).startsWith("Used up.");
    assertThat(session.report().stopReason()).isEqualTo(StopReason.BUDGET);
  }

  @Test
  void aCancelThatArrivesAgainLeavesTheNextTurnAlone() {
    Session session = agent("init; sleep 600");
    session.start("one");
    JobQuery cancel = new JobQuery(null).cancelling();
    Jobs jobs = new Jobs(machine, session.id(), Deadline.none());
    jobs.read(cancel);
    session.start("two", turn("next"));

    assertThat(jobs.read(cancel).claim().turnId()).isEqualTo("first");

    assertThat(session.report("next").runPhase().isActive()).isTrue();
  }
}
