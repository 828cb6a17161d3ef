package dev.offstage.internal.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.StopReason;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import dev.offstage.internal.util.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuiltinLinesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "| The turn reached its step limit (maxSteps is 10). | step_limit",
        "| The model request failed: HTTP 400: prompt is too long | context_full",
        "| The model request failed: HTTP 429: Slow down | rate_limited",
        "| No credentials for builtin: set ANTHROPIC_API_KEY | unauthorized",
        "budget | Used up. | budget",
        "finished | A command wrote this line. | error"
      })
  void anErrorHasItsReasonEvenInALogFromBeforeReasons(String stored, String text, String reason) {
    ObjectNode line =
        Json.putIfPresent(Json.object().put("type", "error").put("text", text), "reason", stored);
    byte[] log = Json.bytes(line);
    TurnContext turn = new TurnContext(new BuiltinAgent(), Conversation.NONE, 60);
    EventReader reader = EventReader.summarizing(turn, Cursor.beginningOf("t", "l"), "");

    reader.feed(log);
    reader.finish(JobExit.exited(1, log.length, ""));

    assertThat(reader.outcome().stopReason()).isEqualTo(StopReason.of(reason));
  }
}
