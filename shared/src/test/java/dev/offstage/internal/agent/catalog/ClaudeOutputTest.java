package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.offstage.event.Event.ToolEnd;
import dev.offstage.event.Event.ToolStart;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.stream.Conversation;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Claude Code prints beyond the recordings. */
class ClaudeOutputTest {
  private static final String DONE = "{`type`:`result`,`subtype`:`success`,`is_error`:false}";
  private static final String BEGIN = "{`type`:`stream_event`,`event`:{`type`:`message_start`}}";
  private static final String STOP = "{`type`:`stream_event`,`event`:{`type`:`message_stop`}}";

  private static final String CUT =
      "{`type`:`stream_event`,`event`:{`type`:`message_stop`},`abandoned_blocks`:{}}";

  @Test
  void textComesOnceFromDeltasTheWholeMessageOrBoth() {
    assertThat(run(delta("Hel"), delta("lo"), whole("Hello"), DONE).text()).isEqualTo("Hello");
    assertThat(run(whole("Hello"), DONE).text()).isEqualTo("Hello");
    assertThat(run(delta("Hel"), delta("lo"), DONE).text()).isEqualTo("Hello");
    assertThat(run(delta("Hel"), whole("Hello"), DONE).text()).isEqualTo("Hello");
    assertThat(run(BEGIN, delta("a"), STOP, whole("a"), whole("a"), DONE).text()).isEqualTo("aa");
    assertThat(run(BEGIN, delta("a"), STOP, BEGIN, delta("a"), STOP, DONE).text()).isEqualTo("aa");
  }

  @Test
  void aRetriedStreamCarriesOnFromTheWordsAlreadyGiven() {
    Replay retried =
        run(BEGIN, delta("Hel"), CUT, BEGIN, delta("He"), delta("llo"), whole("Hello"), DONE);

    assertThat(retried.text()).isEqualTo("Hello");
  }

  @Test
  void aRetryThatSaysSomethingElseLosesNoWords() {
    assertThat(run(delta("Hel"), CUT, BEGIN, delta("Hi"), whole("Hi"), DONE).text())
        .isEqualTo("HelHi");
    assertThat(run(delta("Hel"), CUT, BEGIN, delta("Yo"), DONE).text()).isEqualTo("HelYo");
    assertThat(run(delta("Hel"), CUT, system("api_retry", ""), whole("Yo"), DONE).text())
        .isEqualTo("HelYo");
  }

  @Test
  void thinkingIsReasoningOnce() {
    Replay replay =
        run(
            "{`type`:`stream_event`,`event`:{`type`:`content_block_delta`,`delta`:{`thinking`:`h`}}}",
            "{`type`:`assistant`,`message`:{`content`:[{`type`:`thinking`,`thinking`:`hm`}]}}",
            DONE);

    assertThat(replay.reasoning()).isEqualTo("hm");
    assertThat(replay.text()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a",
        "",
        "é👋",
        "\\n\\`\\\\",
        "\\ud83d",
        "\\x",
        "a\\",
        "`parent_tool_use_id`:null"
      })
  void aDeltaReadFromItsBytesGivesWhatItsTreeWould(String text) {
    for (String kind : List.of("text", "thinking", "input_json", "signature")) {
      for (String parent : List.of("null", "`p`")) {
        String line =
            "{`type`:`stream_event`,`event`:{`type`:`content_block_delta`,`index`:10,`delta`:"
                + "{`type`:`%s_delta`,`%s`:`%s`}},`parent_tool_use_id`:%s,`uuid`:`u`}"
                    .formatted(kind, kind, text, parent);
        // The space makes it a layout that only the tree reads.
        Replay fromTree = run(BEGIN, "{ " + line.substring(1), DONE);

        assertThat(run(BEGIN, line, DONE))
            .extracting(Replay::text, Replay::reasoning)
            .containsExactly(fromTree.text(), fromTree.reasoning());
      }
    }
  }

  @Test
  void unicodeLineSeparatorsAreText() {
    String text = "a\u2028b\u2029c\u0085d";

    assertThat(run(delta(text), whole(text), DONE).text()).isEqualTo(text);
  }

  @Test
  void aRefusedRequestFailsThoughItSaysSuccessAndExitsWithZero() {
    Replay replay =
        run("{`type`:`result`,`subtype`:`success`,`is_error`:true,`result`:`API Error: 401`}");

    assertThat(replay.cause()).isEqualTo("API Error: 401");
  }

  @Test
  void aSubAgentsToolsHaveAParentAndItsWordsAreNoTokens() {
    Replay replay =
        run(
            "{`type`:`assistant`,`message`:{`content`:[{`type`:`tool_use`,`id`:`p`,`name`:`Agent`}]}}",
            "{`parent_tool_use_id`:`p`," + delta("aside").substring(1),
            "{`type`:`assistant`,`parent_tool_use_id`:`p`,`message`:{`content`:[{`type`:`text`,"
                + "`text`:`aside`},{`type`:`tool_use`,`id`:`a`,`name`:`Grep`},"
                + "{`type`:`tool_use`,`id`:`b`,`name`:`Read`}]}}",
            "{`type`:`user`,`parent_tool_use_id`:`p`,`message`:{`content`:[{`type`:`tool_result`,"
                + "`tool_use_id`:`b`,`content`:[{`type`:`text`,`text`:`x`},{`type`:`image`}]},"
                + "{`type`:`tool_result`,`tool_use_id`:`a`,`content`:`y`}]}}",
            DONE);

    assertThat(replay.text()).isEmpty();
    assertThat(replay.all(ToolStart.class))
        .map(ToolStart::name, ToolStart::parentId)
        .containsExactly(tuple("task", null), tuple("grep", "p"), tuple("read", "p"));
    assertThat(replay.all(ToolEnd.class))
        .map(ToolEnd::name, ToolEnd::output, ToolEnd::parentId)
        .containsExactly(tuple("read", "x\n[image]", "p"), tuple("grep", "y", "p"));
  }

  @Test
  void aResultIsNotTheEndWhileABackgroundTaskIsOutstanding() {
    String first = system("task_started", ",`task_id`:`1`");
    String second = system("task_started", ",`task_id`:`2`");
    String firstOver = system("task_notification", ",`task_id`:`1`");
    String secondOver = system("task_updated", ",`task_id`:`2`,`patch`:{`status`:`killed`}");
    String none = system("background_tasks_changed", ",`tasks`:[]");

    assertThat(Replay.looksFinished("claude", DONE)).isTrue();
    assertThat(Replay.looksFinished("claude", first, DONE)).isFalse();
    assertThat(Replay.looksFinished("claude", first, second, firstOver, firstOver, DONE)).isFalse();
    assertThat(Replay.looksFinished("claude", first, second, firstOver, secondOver, DONE)).isTrue();
    assertThat(Replay.looksFinished("claude", first, DONE, none)).isTrue();
    assertThat(Replay.looksFinished("claude", first, DONE, none, system("init", ""))).isFalse();
  }

  @Test
  void theNoticeOfAWaitNamesItsTaskInWholeWords() {
    String task = system("task_started", ",`description`:`deploy --key " + "k".repeat(80) + "`");

    assertThat(Ending.of("claude", task, DONE).notices())
        .singleElement()
        .asString()
        .endsWith(": deploy --key");
  }

  @Test
  void theLastOfSeveralResultsDecidesAndTheirUsageAddsUp() {
    String result = "{`type`:`result`,`usage`:{`input_tokens`:10,`output_tokens`:1},";

    Replay replay =
        run(
            system("task_started", ""),
            result + "`total_cost_usd`:0.5}",
            whole("later"),
            result + "`total_cost_usd`:0.75,`subtype`:`error_max_turns`,`errors`:[`Too many`]}");

    assertThat(replay.text()).isEqualTo("later");
    assertThat(replay.all(Usage.class)).containsExactly(new Usage(20, 2, 0L, 0.75));
    assertThat(replay.cause()).isEqualTo("Too many");
  }

  @Test
  void aConversationThatItDoesNotKnowIsGivenUp() {
    Conversation before = Recording.of("claude", "text").replay().next();

    Replay replay =
        Replay.after(
            before,
            "claude",
            1,
            "{`type`:`result`,`is_error`:true,`session_id`:`x`,`errors`:[`No conversation found`]}");

    assertThat(replay.phase()).isEqualTo(RunPhase.FAILED);
    assertThat(replay.next().id()).isNull();
  }

  private static Replay run(String... lines) {
    return Replay.of("claude", 0, lines);
  }

  private static String delta(String text) {
    return "{`type`:`stream_event`,`event`:{`type`:`content_block_delta`,`delta`:"
        + ("{`type`:`text_delta`,`text`:`" + text + "`}}}");
  }

  private static String whole(String text) {
    return "{`type`:`assistant`,`message`:{`content`:[{`type`:`text`,`text`:`" + text + "`}]}}";
  }

  private static String system(String subtype, String fields) {
    return "{`type`:`system`,`subtype`:`" + subtype + "`" + fields + "}";
  }
}
