package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The scripts hold no lock: each step that others can see is one link or one rename. These tests
 * kill the shell right after each such step in turn, and expect nobody to be blocked.
 */
class KilledScriptTest extends SessionFixture {
  private static final String KILLS_ITS_CALLER =
      """
      %s "$@"; code=$?
      if [ -f "$HOME/countdown" ] && read -r left <"$HOME/countdown"; then
        echo $((left - 1)) >"$HOME/countdown"
        [ "$left" -ne 1 ] || { rm "$HOME/countdown"; kill -9 $PPID; }
      fi
      exit $code
      """;

  @BeforeEach
  void armLinksAndRenames() throws IOException {
    for (String tool : List.of("ln", "mv")) {
      Files.delete(folder.resolve("tools").resolve(tool));
      machine.install(
          tool, KILLS_ITS_CALLER.formatted(SystemTools.folder().resolve(tool).toRealPath()));
    }
  }

  /** Runs the step with a kill at its nth link or rename. False if it has fewer. */
  private boolean killedAt(int nth, Runnable step) {
    machine.exec("echo " + nth + " >countdown");
    step.run();
    return !machine.exec("rm countdown").succeeded();
  }

  private static <T> T repeated(Supplier<T> call) {
    try {
      return call.get();
    } catch (OffstageException e) {
      assertThat(e.code().retryable()).as(e.detail()).isTrue();
      return call.get();
    }
  }

  @Test
  void aLaunchKilledAtAnyStepRunsItsTurnAtMostOnceAndSaysSo() {
    Session session = agent("echo \"$prompt\" >>\"$HOME/runs\"; init; result");
    run(session, "warm");
    int kills = 0;
    for (boolean killed = true; killed; kills++) {
      String id = "t" + kills;
      List<Event> events = new ArrayList<>();
      killed =
          killedAt(
              kills + 1,
              () -> {
                repeated(() -> session.start(id, turn(id)));
                events.addAll(repeated(() -> drain(session)));
              });

      long runs = read(machine.home.resolve("runs")).lines().filter(id::equals).count();
      assertThat(runs)
          .as("%s: %s", id, events)
          .isEqualTo(last(events) instanceof Event.End ? 1 : 0);
      assertThat(session.start(id, turn(id)).repeat()).isTrue();
    }
    assertThat(kills).isGreaterThan(4);
  }

  @Test
  void aCancelKilledAtAnyStepIsCompletedByTheNext() {
    Session session = agent("init; echo $$ >\"$HOME/$prompt.pid\"; say ready; exec sleep 600");
    int kills = 0;
    for (boolean killed = true; killed; kills++) {
      String id = "t" + kills;
      session.start(id, turn(id));
      eventually(() -> text(session.getEvents(PollOptions.START).events()).equals("ready"));

      killed =
          killedAt(
              kills + 1,
              () -> assertThat(repeated(session::cancel).runPhase()).isEqualTo(RunPhase.CANCELLED));

      assertThat(lives(pid(id))).isFalse();
      assertThat(last(drain(session))).isEqualTo(new Event.End("cancelled"));
    }
    assertThat(kills).isGreaterThan(1);
  }

  @Test
  void aPollKilledWhileMovingTheSharedCursorNeitherBlocksNorDoubles() {
    Session session = mock();
    int kills = 0;
    for (boolean killed = true; killed; kills++) {
      List<Event> all = run(session, "one two");
      List<Event> taken = new ArrayList<>();

      killed = killedAt(kills + 1, () -> taken.addAll(repeated(session::getEvents).events()));

      assertThat(taken).isEqualTo(all);
      assertThat(session.getEvents().events()).isEmpty();
    }
    assertThat(kills).isGreaterThan(2);
  }
}
