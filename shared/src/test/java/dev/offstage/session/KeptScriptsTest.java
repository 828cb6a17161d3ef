package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Scripts stay in the sandbox to spare requests their bytes. Nothing depends on their being sound.
 */
class KeptScriptsTest extends SessionFixture {
  @ParameterizedTest
  @ValueSource(strings = {"rm", "echo exit 0 | tee", "echo 'if (' | tee"})
  void aDamagedScriptCostsAPollOneMoreRequestAndTheNextTurnNothing(String damage) {
    Session session = mock();
    Turn turn = session.start("one two");
    List<Event> events = drain(session);
    assertThat(
            requestsOf(
                () -> assertThat(session.getEvents(turn.cursor()).events()).isEqualTo(events)))
        .isOne();

    assertThat(machine.exec(damage + " .offstage/sessions/*/turns/first/*.sh").succeeded())
        .isTrue();

    assertThat(
            requestsOf(
                () -> assertThat(session.getEvents(turn.cursor()).events()).isEqualTo(events)))
        .isEqualTo(2);
    assertThat(requestsOf(() -> session.start("three"))).isEqualTo(2);
    assertThat(text(drain(session))).isEqualTo("three");
  }

  private int requestsOf(Runnable call) {
    int before = machine.requests.get();
    call.run();
    return machine.requests.get() - before;
  }
}
