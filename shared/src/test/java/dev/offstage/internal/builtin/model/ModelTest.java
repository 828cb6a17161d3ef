package dev.offstage.internal.builtin.model;

import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.think;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.model.Step;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTest extends WithModelServer {
  @ParameterizedTest
  @ValueSource(strings = {"claude-x", CHAT, RESPONSES})
  void triesAgainAfterThrottlingAndAfterAStreamThatStopsEarly(String model) throws Exception {
    answerFirstWith("{\"type\":\"ping\"}");
    server.play(error(429), say("Hel", "lo"));

    assertThat(reply(model, HI).text()).isEqualTo("Hello");
    assertThat(retries).hasSize(2);
    assertThat(retries.get(0)).contains("before it was complete");
    assertThat(retries.get(1)).contains("HTTP 429", "Scripted rate limit");
  }

  @Test
  void doesNotRepeatARequestThatWasRefused() throws Exception {
    server.play(error(400, "prompt is too long"));

    assertThat(outcome("claude-x", HI))
        .isEqualTo(
            new Progress.Failed(
                new TurnFailure(
                    StopReason.CONTEXT_FULL,
                    "The model request failed: HTTP 400: prompt is too long")));
    assertThat(server.requests()).hasSize(1);
  }

  @Test
  void givesUpOnALineThatNeverEnds() throws Exception {
    Reply.Body endless =
        out -> {
          while (true) {
            out.write(new byte[65_536]);
          }
        };
    server.traffic().inject(1, new Fault.Answer(Reply.stream(200, "text/event-stream", endless)));

    assertThat(failure(CHAT).message()).contains("more than 4 MiB");
  }

  @Test
  void refusesAKeyThatIsNoHeaderValueWithoutQuotingIt() {
    Environment settings = new Environment(Map.of("ANTHROPIC_API_KEY", "top\nsecret"));

    assertThat(Model.named(null, settings::get).keyFailure().orElseThrow().message())
        .contains("ANTHROPIC_API_KEY")
        .doesNotContain("secret");
  }

  static Stream<Arguments> endings() {
    return Stream.of("claude-x", CHAT, RESPONSES)
        .flatMap(
            model ->
                Stream.of(
                    Arguments.of(model, think("Hm").cutAtCap(), StopReason.OUTPUT_LIMIT),
                    Arguments.of(model, say("No").refused(), StopReason.REFUSED),
                    Arguments.of(
                        model,
                        say("So").cutByContext(),
                        model.equals("claude-x")
                            ? StopReason.CONTEXT_FULL
                            : StopReason.OUTPUT_LIMIT),
                    Arguments.of(model, say("So").stopping("unheard_of"), StopReason.ERROR),
                    Arguments.of(model, Step.tooLong(), StopReason.CONTEXT_FULL),
                    Arguments.of(model, error(413), StopReason.CONTEXT_FULL),
                    Arguments.of(model, Step.noCredit(), StopReason.RATE_LIMITED),
                    Arguments.of(
                        model, error(429).header("Retry-After", "7200"), StopReason.RATE_LIMITED),
                    Arguments.of(
                        model,
                        error(429).header("Retry-After", "Fri, 01 Jan 2100 00:00:00 GMT"),
                        StopReason.RATE_LIMITED),
                    Arguments.of(model, error(401), StopReason.UNAUTHORIZED),
                    Arguments.of(model, error(403), StopReason.UNAUTHORIZED),
                    Arguments.of(
                        model, say("So", "on").failingAfter(1, 401), StopReason.UNAUTHORIZED),
                    Arguments.of(
                        model,
                        error(400, "The prompt may break our usage policy."),
                        StopReason.REFUSED),
                    Arguments.of(model, error(404), StopReason.ERROR),
                    Arguments.of(
                        model, error(529).header("x-should-retry", "false"), StopReason.ERROR)));
  }

  @ParameterizedTest
  @MethodSource("endings")
  void tellsWhyAReplyIsNotWholeWithoutAskingAgain(String model, Step step, StopReason reason)
      throws Exception {
    server.play(step);

    assertThat(failure(model).reason()).isEqualTo(reason);
    assertThat(server.requests()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude-x", CHAT, RESPONSES})
  void outlastsALongOverloadAndRetriesWhatTheServerSaysItShould(String model) throws Exception {
    server.play(
        error(529).times(8),
        say("Hel", "lo").failingAfter(1, 529),
        error(400).header("x-should-retry", "true"),
        say("Hello"));

    assertThat(reply(model, HI).text()).isEqualTo("Hello");
    assertThat(retries)
        .hasSize(10)
        .last()
        .asString()
        .startsWith("Retrying the model request (attempt 11) in 1 s: HTTP 400");
  }

  @Test
  void retriesForMinutesButNotPastTheTurnsTimeLimit() {
    assertThat(Retries.within(Deadline.none()).fromNow().remaining())
        .isBetween(Duration.ofMinutes(4), Duration.ofMinutes(5));
    assertThat(Retries.within(Deadline.after(Duration.ofSeconds(60))).fromNow().remaining())
        .isLessThan(Duration.ofSeconds(56));
  }
}
