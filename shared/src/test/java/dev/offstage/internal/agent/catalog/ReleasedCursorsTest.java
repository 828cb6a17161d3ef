package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Cursors that the first release gave out, each in the middle of a Claude Code turn. */
class ReleasedCursorsTest {
  private static final String AFTER_HEL =
      "14445541beyJ0IjoidCIsImwiOiJsIiwibyI6ODYsInMiOnsiZiI6MywibiI6eyJ3IjoiOTAwMDAwMzAwMDE"
          + "xYWVmIn19fQ";
  private static final String AFTER_HEL_AND_A_CUT =
      "10fd221e2eyJ0IjoidCIsImwiOiJsIiwibyI6MTQzLCJzIjp7ImYiOjMsIm4iOnsidyI6IjQ5MDAwMDAzMDA"
          + "wMTFhZWYifX19";
  private static final String AFTER_A_RETRY_BEGAN_ALIKE =
      "12a6b971ceyJ0IjoidCIsImwiOiJsIiwibyI6MjI4LCJzIjp7ImYiOjMsIm4iOnsidyI6IjY5MDAwMDAzMDA"
          + "wMTFhZWYifX19";
  private static final String AFTER_A_429 =
      "16cc3a122eyJ0IjoidCIsImwiOiJsIiwibyI6NjYsInMiOnsiZiI6OSwiZSI6IkFQSSBFcnJvcjogNDI5IEx"
          + "hdGVyIn19";
  private static final String AFTER_A_MISSING_KEY =
      "1dfbfd0d8eyJ0IjoidCIsImwiOiJsIiwibyI6MTEwLCJzIjp7ImYiOjcyLCJlIjoiTm8gY3JlZGVudGlhbHM"
          + "gZm9yIGNsYXVkZTogc2V0IEFOVEhST1BJQ19BUElfS0VZIGluIGVudiBvciBydW5FbnYuIn19";

  private static final String LO =
      "{`type`:`stream_event`,`event`:{`type`:`content_block_delta`,`delta`:{`text`:`lo`}}}";

  private static final String HELLO = "{`type`:`assistant`,`message`:{`content`:`Hello`}}";
  private static final String DONE = "{`type`:`result`,`terminal_reason`:`completed`}";

  @Test
  void wordsThatHadGoneOutDoNotComeAgain() {
    List<Event> rest = List.of(new Event.Token("lo"), new Event.End(null));

    assertThat(readOn(AFTER_HEL, LO, HELLO, DONE).events()).isEqualTo(rest);
    assertThat(readOn(AFTER_HEL_AND_A_CUT, LO.replace("`lo`", "`Hello`"), HELLO, DONE).events())
        .isEqualTo(rest);
    assertThat(readOn(AFTER_A_RETRY_BEGAN_ALIKE, LO.replace("`lo`", "`llo`"), HELLO, DONE).events())
        .isEqualTo(rest);
  }

  @Test
  void theTurnGetsItsReason() {
    assertThat(readOn(AFTER_HEL, DONE).outcome().stopReason()).isEqualTo(StopReason.FINISHED);
    assertThat(readOn(AFTER_A_429).outcome().stopReason()).isEqualTo(StopReason.RATE_LIMITED);
    assertThat(readOn(AFTER_A_MISSING_KEY).outcome().stopReason())
        .isEqualTo(StopReason.UNAUTHORIZED);
  }

  private static EventReader readOn(String cursor, String... lines) {
    TurnContext turn = new TurnContext(Agents.named("claude"), Conversation.NONE, 60);
    EventReader reader = EventReader.paging(turn, Cursor.decode("s", cursor), 1 << 20);
    reader.feed(Replay.log(lines));
    reader.finish(JobExit.exited(0, reader.nextOffset(), ""));
    return reader;
  }
}
