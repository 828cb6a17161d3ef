package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobExit.Reason;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import dev.offstage.internal.util.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that decide every agent's ending. */
class VerdictTest {
  private static final String INIT = "{`type`:`system`,`subtype`:`init`,`session_id`:`c`}";
  private static final String SAY = "{`type`:`assistant`,`message`:{`content`:`Hi`}}";
  private static final String DONE = "{`type`:`result`,`subtype`:`success`}";
  private static final String QUOTA_WAIT =
      own("notice", "`retry`:true,`rateLimited`:true,`message`:`Wait`");

  @Test
  void eachKindOfExitHasItsReason() {
    Ending working = Ending.of("claude", INIT, SAY);

    assertThat(working.by(Reason.CANCEL, 0, "").reason()).isEqualTo(StopReason.CANCELLED);
    assertThat(working.by(Reason.TIMEOUT, 0, "").reason()).isEqualTo(StopReason.TIMEOUT);
    assertThat(working.by(Reason.STALLED, 0, "").reason()).isEqualTo(StopReason.STALLED);
    assertThat(working.by(Reason.STALLED, 0, "").error()).contains("5 seconds", "idle limit");
    assertThat(working.by(Reason.LOST, 0, "").reason()).isEqualTo(StopReason.CRASHED);
    assertThat(working.by(Reason.EXIT, 1, "Bad API key").reason()).isEqualTo(StopReason.CRASHED);
    assertThat(working.error()).contains("code 0", "Send another prompt");
  }

  @Test
  void ourFirstStopLineOutranksAllButACancel() {
    Ending stopped =
        Ending.of(
            "claude",
            own("stop", "`reason`:`budget`,`message`:`Spent.`"),
            SAY,
            own("stop", "`reason`:`error`"),
            DONE);

    for (Reason exit : List.of(Reason.EXIT, Reason.HALT, Reason.TIMEOUT, Reason.LINGER)) {
      assertThat(stopped.by(exit, 0, "").reason()).isEqualTo(StopReason.BUDGET);
    }
    assertThat(stopped.error()).startsWith("Spent.\n");
    assertThat(stopped.by(Reason.CANCEL, 0, "").reason()).isEqualTo(StopReason.CANCELLED);
    assertThat(Ending.of("claude", own("stop", "`reason`:`finished`")).reason())
        .isEqualTo(StopReason.ERROR);
  }

  @Test
  void anAgentThatLingersHasFinishedWhoeverEndsIt() {
    int beforeItsLastWords = Ending.of("claude", SAY, DONE).log().length;
    int beforeItsClosingLine = Ending.of("claude", SAY).log().length;
    Ending ending = Ending.of("claude", SAY, DONE, "{`type`:`system`,`subtype`:`goodbye`}");

    assertThat(ending.by(Reason.LINGER, 0, "").reason()).isEqualTo(StopReason.FINISHED);
    assertThat(ending.by(Reason.TIMEOUT, 1 + beforeItsLastWords, "").reason())
        .isEqualTo(StopReason.FINISHED);
    assertThat(ending.by(Reason.TIMEOUT, 1 + beforeItsClosingLine, "").reason())
        .isEqualTo(StopReason.TIMEOUT);
  }

  @Test
  void aQuotaIsBlamedForATimeoutOnlyWhileItIsWaitedFor() {
    String outage = own("notice", "`retry`:true,`message`:`HTTP 503`");

    assertThat(timedOut(SAY, QUOTA_WAIT)).isEqualTo(StopReason.RATE_LIMITED);
    assertThat(timedOut(QUOTA_WAIT, SAY)).isEqualTo(StopReason.TIMEOUT);
    assertThat(timedOut(QUOTA_WAIT, outage)).isEqualTo(StopReason.TIMEOUT);
    assertThat(timedOut(SAY, DONE, QUOTA_WAIT)).isEqualTo(StopReason.FINISHED);
  }

  @Test
  void aMissingKeyIsUnauthorizedWhoeverFindsIt() {
    String ours = own("failed", "`message`:`No credentials for pi: set KEY in env or runEnv.`");

    assertThat(Ending.of("pi", ours, "{`type`:`agent_start`}").reason())
        .isEqualTo(StopReason.UNAUTHORIZED);
    assertThat(
            Ending.of("pi", own("failed", "`message`:`Could not clone: authentication`")).reason())
        .isEqualTo(StopReason.SETUP_FAILED);

    Conversation before = Ending.of("claude", INIT, DONE).next();
    Ending its = Ending.of("pi").by(Reason.EXIT, 1, "No API key found for this session's model.");
    assertThat(its.reason()).isEqualTo(StopReason.UNAUTHORIZED);
    assertThat(its.after(before).next()).isEqualTo(before);
    assertThat(Ending.of("gemini").by(Reason.EXIT, 1, "Using GEMINI_API_KEY.\nTypeError").reason())
        .isEqualTo(StopReason.CRASHED);
  }

  @Test
  void geminisExitCodeSuppliesTheStatusThatItsWordsLack() {
    Ending ending =
        Ending.of(
            "gemini", "{`type`:`result`,`status`:`error`,`error`:{`message`:`[API Error: No.]`}}");

    assertThat(ending.by(Reason.EXIT, 401 % 256, "").reason()).isEqualTo(StopReason.UNAUTHORIZED);
    assertThat(ending.by(Reason.EXIT, 429 % 256, "").reason()).isEqualTo(StopReason.RATE_LIMITED);
    assertThat(ending.by(Reason.EXIT, 1, "").reason()).isEqualTo(StopReason.ERROR);
  }

  @Test
  void geminiHasNotFinishedIfItsLastReplyNeverEnded() {
    Ending ending =
        Ending.of(
            "gemini",
            "{`type`:`reply_ended`,`reason`:`STOP`}",
            "{`type`:`tool_result`,`tool_id`:`a`}",
            "{`type`:`message`,`role`:`assistant`,`content`:`Al`}",
            "{`type`:`result`,`status`:`success`}");

    assertThat(ending.error()).contains("broke off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Prompt is too long", "API Error: 400 Bad image", "The model refused"})
  void aConversationThatIsRejectedTwiceInARowIsGivenUp(String words) {
    Ending rejected = failing(words);

    assertThat(rejected.notices()).isEmpty();
    Ending again = rejected.after(stored(rejected.next()));
    assertThat(again.before().id()).isEqualTo("c");
    assertThat(again.notices()).singleElement().asString().contains("given up");

    Ending afresh = rejected.after(stored(again.next()));
    assertThat(afresh.before().id()).isNull();
    assertThat(afresh.notices()).singleElement().asString().contains("starts afresh");
    assertThat(afresh.next()).isEqualTo(rejected.next());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "API Error: 401 No",
        "API Error: 429 No",
        "API Error: 500 No",
        "Connection refused"
      })
  void whatWouldFailAnyConversationIsNotHeldAgainstThisOne(String words) {
    Conversation suspect = failing("Prompt is too long").next();

    assertThat(failing(words).after(suspect).next()).isEqualTo(suspect);
  }

  @Test
  void aTurnThatWorksClearsTheRecord() {
    Conversation suspect = failing("Prompt is too long").next();

    assertThat(Ending.of("claude", INIT, SAY, DONE).after(suspect).next().rejections()).isZero();
  }

  @Test
  void approvalsWaitUntilTheyAreAnsweredEvenAcrossASavedSummary() {
    TurnContext turn = new TurnContext(Agents.named("pi"), Conversation.NONE, 60);
    EventReader first = EventReader.summarizing(turn, Cursor.beginningOf("t", "l"), Json.object());
    first.feed(
        Replay.log(
            own("approval_request", "`id`:`a`,`name`:`bash`,`input`:{}"),
            own(
                "approval_request",
                "`id`:`b`,`call`:{`tool_name`:`Write`,`tool_input`:{`file_path`:`x`}}")));

    EventReader second = EventReader.summarizing(turn, first.resumePoint(), first.digest());
    second.feed(Replay.log(own("approval_result", "`id`:`a`,`allow`:true")));

    assertThat(second.waitingFor())
        .containsExactly(
            new Event.ApprovalRequest("b", "write", Json.object().put("path", "x"), false));
    second.finish(new JobExit(Reason.CANCEL, 0, second.nextOffset(), false, ""));
    assertThat(second.waitingFor()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "{}", "{`a`:[[1]]}"})
  void aLineWithAnyNumberOfValuesKeepsTheFieldsThatFollowThem(String value) {
    String many = "[" + (value + ",").repeat(510_000) + "0]";
    String result = "{`type`:`tool_result`,`more`:" + many + ",`tool_use_id`:`a`,`content`:`out`}";

    Replay replay =
        Ending.of(
                "claude", "{`x`:" + many + ",`type`:`user`,`message`:{`content`:[" + result + "]}}")
            .replay();

    assertThat(replay.all(Event.ToolEnd.class))
        .singleElement()
        .matches(end -> end.id().equals("a") && end.output().equals("out"));
  }

  @Test
  void aLineWithDeepNestingOrALongNumberIsRead() {
    String odd = "`a`:" + "[".repeat(5000) + "]".repeat(5000) + ",`b`:" + "9".repeat(5000);

    assertThat(Ending.of("claude", "{" + odd + "," + DONE.substring(1)).reason())
        .isEqualTo(StopReason.FINISHED);
  }

  private static StopReason timedOut(String... lines) {
    return Ending.of("claude", lines).by(Reason.TIMEOUT, 0, "").reason();
  }

  private static Ending failing(String words) {
    return Ending.of("claude", INIT, "{`type`:`result`,`is_error`:true,`result`:`" + words + "`}");
  }

  private static Conversation stored(Conversation conversation) {
    return Conversation.fromJson(conversation.toJson());
  }

  private static String own(String type, String fields) {
    return "{`offstage`:{`type`:`" + type + "`," + fields + "}}";
  }
}
