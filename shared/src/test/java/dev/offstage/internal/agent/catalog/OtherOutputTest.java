package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.offstage.event.Event.Notice;
import dev.offstage.event.Event.ToolEnd;
import dev.offstage.event.Event.ToolStart;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.stream.Conversation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** What the other five CLIs print beyond the recordings. */
class OtherOutputTest {
  @Nested
  class Codex {
    private static final String RETRY = "{`type`:`error`,`message`:`Reconnecting... 2/5`}";
    private static final String DONE = "{`type`:`turn.completed`}";

    @Test
    void anErrorLineCountsOnlyIfTheTurnGetsNoFurther() {
      Replay recovered =
          Replay.of("codex", 0, RETRY, item("`type`:`agent_message`,`text`:`a`"), DONE);

      assertThat(recovered.phase()).isEqualTo(RunPhase.COMPLETED);
      assertThat(recovered.all(Notice.class)).containsExactly(new Notice("Reconnecting... 2/5"));
      assertThat(Replay.looksFinished("codex", RETRY)).isFalse();
      assertThat(Replay.of("codex", 1, RETRY).cause()).isEqualTo("Reconnecting... 2/5");
    }

    @Test
    void mcpCallsAndSearchesAreToolsEvenWithoutAStart() {
      String mcp = "`type`:`mcp_tool_call`,`server`:`db`,`tool`:`ask`,`arguments`:{`q`:1},";

      Replay replay =
          Replay.of(
              "codex",
              0,
              item(
                  mcp + "`id`:`a`,`result`:{`content`:[{`type`:`text`,`text`:`42`}]},`error`:null"),
              item(mcp + "`id`:`b`,`result`:null,`error`:{`message`:`down`},`status`:`failed`"),
              item("`type`:`web_search`,`id`:`c`,`query`:`java`"),
              DONE);

      assertThat(replay.all(ToolEnd.class))
          .map(ToolEnd::name, ToolEnd::output, ToolEnd::isError)
          .containsExactly(
              tuple("mcp__db__ask", "42", false),
              tuple("mcp__db__ask", "down", true),
              tuple("web_search", "", false));
      assertThat(replay.all(ToolStart.class).get(0).input().get("q").asInt()).isEqualTo(1);
    }

    @Test
    void manyParallelCommandsEachStartOnce() {
      List<String> lines = new ArrayList<>();
      for (String stage : List.of("started", "completed")) {
        for (int i = 0; i < 40; i++) {
          lines.add(
              "{`type`:`item.%s`,`item`:{`id`:`item_%d`,`type`:`command_execution`}}"
                  .formatted(stage, i));
        }
      }

      Replay replay = Replay.of("codex", 0, lines.toArray(String[]::new));

      assertThat(replay.all(ToolStart.class)).hasSize(40);
      assertThat(replay.all(ToolEnd.class)).hasSize(40);
    }

    @Test
    void aCommandLosesTheQuotingAroundIt() {
      String quoted = "/bin/zsh -lc \\`echo 'a' \\\\\\`\\`'$b'";

      Replay replay =
          Replay.of("codex", 0, item("`type`:`command_execution`,`command`:`" + quoted + "`"));

      assertThat(replay.all(ToolStart.class).get(0).input().get("command").asText())
          .isEqualTo("echo 'a' \"$b");
    }

    private String item(String fields) {
      return "{`type`:`item.completed`,`item`:{" + fields + "}}";
    }
  }

  @Nested
  class Gemini {
    @Test
    void aCommandFailedIfOurHookOrItsOutputSaysSo() {
      Replay replay =
          Replay.of(
              "gemini",
              0,
              use("a", "true"),
              use("b", "false"),
              use("c", "exit 3"),
              "{`type`:`command_failed`,`command`:`false`}",
              result("a", ""),
              result("b", ""),
              result("c", "Command exited with code: 3"),
              use("d", "false"),
              result("d", ""));

      assertThat(replay.all(ToolEnd.class))
          .map(ToolEnd::isError)
          .containsExactly(false, true, true, false);
    }

    @Test
    void aFailedResultWithNoReasonTakesTheErrorBeforeIt() {
      String error = "{`type`:`error`,`severity`:`error`,`message`:`Empty replies`}";

      assertThat(Replay.of("gemini", 0, error, "{`type`:`result`,`status`:`error`}").cause())
          .isEqualTo("Empty replies");
    }

    private String use(String id, String command) {
      return "{`type`:`tool_use`,`tool_name`:`run_shell_command`,`tool_id`:`%s`,`parameters`:{`command`:`%s`}}"
          .formatted(id, command);
    }

    private String result(String id, String output) {
      return "{`type`:`tool_result`,`tool_id`:`%s`,`status`:`success`,`output`:`%s`}"
          .formatted(id, output);
    }
  }

  @Nested
  class Goose {
    private static final String DONE = "{`type`:`complete`}";
    private static final String MODELS = "`inference`:{}";
    private static final String FAULT = "Ran into this error: Server error: down";

    @Test
    void failsIfTheLastWordIsGoosesOwnWhateverTheWording() {
      assertThat(Replay.of("goose", 0, say("a", FAULT, ""), DONE).cause()).isEqualTo(FAULT);

      Replay replay = Replay.of("goose", 0, say("a", "Hi", MODELS), say("b", "Oops", ""), DONE);

      assertThat(replay.cause()).isEqualTo("Oops");
      assertThat(replay.text()).isEqualTo("Hi");
    }

    @Test
    void theSameWordsWithinAReplyAreASuccess() {
      for (String metadata : List.of(MODELS, "")) {
        Replay replay =
            Replay.of("goose", 0, say("a", "I ", metadata), say("a", FAULT, metadata), DONE);

        assertThat(replay.text()).isEqualTo("I " + FAULT);
        assertThat(replay.phase()).isEqualTo(RunPhase.COMPLETED);
      }
    }

    @Test
    void runningOutOfCreditFails() {
      String line =
          "{`type`:`message`,`message`:{`role`:`assistant`,`content`:[{`type`:`systemNotification`,"
              + "`notificationType`:`creditsExhausted`,`msg`:`No credit`}]}}";

      assertThat(Replay.of("goose", 0, line, DONE).cause()).isEqualTo("No credit");
    }

    @Test
    void aModelErrorOnALaterTurnKeepsTheConversation() {
      Conversation before = new Conversation("name", Conversation.NONE.totals(), false);

      Replay replay = Replay.after(before, "goose", 0, say("a", FAULT, ""), DONE);

      assertThat(replay.cause()).isEqualTo(FAULT);
      assertThat(replay.next()).isEqualTo(before);
    }

    private String say(String id, String text, String metadata) {
      return "{`type`:`message`,`message`:{`id`:`%s`,`role`:`assistant`,`content`:[{`type`:`text`,`text`:`%s`}],`metadata`:{%s}}}"
          .formatted(id, text, metadata);
    }
  }

  @Nested
  class OpenCode {
    private static final String ERROR = "{`type`:`error`,`error`:{`data`:{`message`:`down`}}}";
    private static final String TEXT = "{`type`:`text`,`part`:{`text`:`a`}}";
    private static final String STOP = "{`type`:`step_finish`,`part`:{`reason`:`stop`}}";

    @Test
    void anErrorStandsUntilANewStepBegins() {
      assertThat(Replay.of("opencode", 0, ERROR, TEXT, STOP).cause()).isEqualTo("down");
      assertThat(Replay.of("opencode", 0, ERROR, "{`type`:`step_start`}", TEXT, STOP).phase())
          .isEqualTo(RunPhase.COMPLETED);
    }

    @Test
    void stoppingBetweenStepsIsNoSuccess() {
      assertThat(Replay.of("opencode", 0, STOP.replace("`stop`", "`tool-calls`")).phase())
          .isEqualTo(RunPhase.CRASHED);
    }
  }

  @Nested
  class Pi {
    private static final String FAILED =
        "{`type`:`message_end`,`message`:{`role`:`assistant`,`stopReason`:`error`,`errorMessage`:`down`}}";

    private static final String WILL_RETRY = "{`type`:`agent_end`,`willRetry`:true}";
    private static final String RETRY = "{`type`:`auto_retry_start`}";
    private static final String END = "{`type`:`agent_end`}";

    @Test
    void aModelErrorFailsThoughItExitsWithZero() {
      assertThat(Replay.of("pi", 0, FAILED, END).cause()).isEqualTo("down");
    }

    @Test
    void theLastAttemptDecides() {
      assertThat(Replay.looksFinished("pi", FAILED, WILL_RETRY)).isFalse();
      assertThat(Replay.looksFinished("pi", FAILED, END, RETRY)).isFalse();

      Replay replay =
          Replay.of(
              "pi",
              0,
              delta("Hel", ""),
              FAILED,
              WILL_RETRY,
              RETRY,
              delta("Hello", ""),
              whole("Hello"),
              END);

      assertThat(replay.phase()).isEqualTo(RunPhase.COMPLETED);
      assertThat(replay.text()).isEqualTo("Hello");
    }

    @Test
    void updatesThatRepeatTheWholeMessageGiveEachDeltaOnce() {
      List<String> lines = new ArrayList<>();
      StringBuilder soFar = new StringBuilder();
      for (int i = 0; i < 300; i++) {
        lines.add(delta(i + " ", soFar.append(i + " ").toString()));
      }
      lines.add(whole(soFar.toString()));

      assertThat(Replay.of("pi", 0, lines.toArray(String[]::new)).text())
          .isEqualTo(soFar.toString());
    }

    @Test
    void liveOutputComesOnceEvenAsItsSnapshotsSlide() {
      List<String> lines =
          new ArrayList<>(List.of("{`type`:`tool_execution_start`,`toolCallId`:`a`}"));
      StringBuilder printed = new StringBuilder();
      for (int i = 0; i < 200; i++) {
        printed.append("line " + i + " of the output;");
        lines.add(
            "{`type`:`tool_execution_update`,`toolCallId`:`a`,`partialResult`:{`content`:[{`text`:`%s`}]}}"
                .formatted(printed.substring(Math.max(0, printed.length() - 1000 - i % 7))));
      }

      assertThat(Replay.of("pi", 0, lines.toArray(String[]::new)).liveOutput())
          .isEqualTo(printed.toString());
    }

    private String delta(String text, String soFar) {
      return "{`type`:`message_update`,`message`:%s,`assistantMessageEvent`:{`type`:`text_delta`,`delta`:`%s`}}"
          .formatted(message(soFar), text);
    }

    private String whole(String text) {
      return "{`type`:`message_end`,`message`:" + message(text) + "}";
    }

    private String message(String text) {
      return "{`role`:`assistant`,`content`:[{`type`:`text`,`text`:`" + text + "`}]}";
    }
  }
}
