package dev.offstage.functions.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.functions.internal.workflow.Workflow;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Step Functions' quotas, worked out from the definition's own numbers. */
class WorkflowLimitsTest {
  private static final int MAX_HISTORY_EVENTS = 25_000;
  private static final int LONGEST_TURN_SECONDS = 86_400;
  private static final int MOST_TURNS = 10;
  private static final int MAX_TEXT_BYTES = 64 * 1024;

  /** Each state is entered and exited, and each call is scheduled, started and ended. */
  private static final int EVENTS_PER_STATE = 2;

  private static final int EVENTS_PER_CALL = 3;

  private JsonNode definition;
  private JsonNode states;

  @BeforeEach
  void read() throws IOException {
    definition = Template.definition();
    states = definition.get("States");
  }

  @Test
  void theExecutionOutlastsTheLongestTurnAndEveryRetryAroundIt() {
    int around = 0;
    for (String task : List.of("Start", "Diff", "Delete")) {
      int attempts = retrier(task).get("MaxAttempts").asInt();
      around +=
          secondsOfRetries(task, attempts)
              + (attempts + 1) * Integer.parseInt(Template.setting("StartFunction", "Timeout"));
    }

    assertThat(definition.get("TimeoutSeconds").asInt())
        .isGreaterThan(LONGEST_TURN_SECONDS + around);
  }

  @Test
  void theHistoryFitsHoweverOftenEachStatusCallIsRetried() {
    assertThat(retrier("Status").has("JitterStrategy")).isFalse();
    for (int retries = 0; retries <= retrier("Status").get("MaxAttempts").asInt(); retries++) {
      assertThat(eventsUntilTimeout(retries))
          .as("with %d retries of each", retries)
          .isLessThan(MAX_HISTORY_EVENTS);
    }
  }

  @Test
  void aDayWithoutFaultsUsesLittleMoreThanHalfOfTheHistory() {
    assertThat(eventsUntilTimeout(0)).isBetween(13_000, 16_500);
  }

  @Test
  void theLoopKeepsOnlyTheLatestStatusAndTheOutputIsWithin200Kilobytes() {
    int idsAndUsage = 1000;

    assertThat(states.at("/Status/Parameters/action").asText()).isEqualTo("status");
    assertThat(MAX_TEXT_BYTES + Workflow.ROOM_FOR_WORK + idsAndUsage).isLessThanOrEqualTo(200_000);
  }

  @Test
  void noRefusalThatWouldCostTheSessionIsBelievedWithinAMinuteAndAHalf() {
    for (String task : List.of("Status", "Advance", "Delete", "CleanUp")) {
      JsonNode doubt = states.get(task).at("/Retry/0");
      assertThat(doubt.at("/ErrorEquals/0").asText()).endsWith("RejectedException");
      assertThat(secondsOf(doubt, doubt.get("MaxAttempts").asInt()))
          .as(task)
          .isGreaterThanOrEqualTo(90);
    }
    int doubts = states.requiredAt("/IsRefusalCertain/Choices/0/NumericGreaterThanEquals").asInt();
    assertThat(doubts * states.requiredAt("/WaitOutDoubt/Seconds").asInt())
        .isGreaterThanOrEqualTo(90);
  }

  /** Goes round the loop, as if calls took no time. */
  private int eventsUntilTimeout(int retries) {
    int events = 2 + states.size() * EVENTS_PER_STATE;
    for (String task : List.of("Start", "Push", "Diff", "Delete", "CleanUp")) {
      events += mostEventsOf(task);
    }
    // A doubted refusal goes through the push and the diff again.
    events +=
        6
            * (mostEventsOf("Advance")
                + mostEventsOf("Push")
                + mostEventsOf("Diff")
                + 10 * EVENTS_PER_STATE);
    events += MOST_TURNS * (mostEventsOf("Advance") + 3 * EVENTS_PER_STATE);
    int pause = states.requiredAt("/Start/ResultSelector/pause/seconds").asInt();
    int longest = states.requiredAt("/IsOver/Choices/1/NumericLessThan").asInt();
    int growth =
        Integer.parseInt(
            states.requiredAt("/BackOff/Parameters/seconds.$").asText().replaceAll("\\D", ""));
    for (int clock = 0; clock < definition.get("TimeoutSeconds").asInt(); ) {
      clock += pause + secondsOfRetries("Status", retries);
      events += statesInALap() * EVENTS_PER_STATE + (retries + 1) * EVENTS_PER_CALL;
      if (pause < longest) {
        pause += growth;
        events += EVENTS_PER_STATE;
      }
    }
    return events;
  }

  private int mostEventsOf(String task) {
    int retries =
        states
            .get(task)
            .get("Retry")
            .valueStream()
            .mapToInt(retry -> retry.get("MaxAttempts").asInt())
            .sum();
    return (retries + 1) * EVENTS_PER_CALL;
  }

  private int statesInALap() {
    int count = 0;
    String name = "Pause";
    do {
      name = states.get(name).path("Next").asText(states.get(name).path("Default").asText());
      count++;
    } while (!name.equals("Pause"));
    return count;
  }

  private int secondsOfRetries(String task, int retries) {
    return secondsOf(retrier(task), retries);
  }

  private static int secondsOf(JsonNode retrier, int retries) {
    double total = 0;
    for (int i = 0; i < retries; i++) {
      double delay =
          retrier.get("IntervalSeconds").asInt()
              * Math.pow(retrier.get("BackoffRate").asDouble(), i);
      total += Math.min(delay, retrier.get("MaxDelaySeconds").asInt());
    }
    return (int) total;
  }

  private JsonNode retrier(String task) {
    List<JsonNode> active =
        states
            .get(task)
            .get("Retry")
            .valueStream()
            .filter(retry -> retry.at("/ErrorEquals/0").asText().equals("States.ALL"))
            .toList();
    assertThat(active).hasSize(1);
    return active.get(0);
  }
}
