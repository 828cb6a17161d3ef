package dev.offstage.internal.builtin.model;

import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.think;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.Effort;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.model.ModelRequest;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import dev.offstage.tool.Workspace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
@Timeout(120)
class ModelTest {
  private static final String CHAT = "openai/gpt-x";
  private static final String RESPONSES = "openai/gpt-5.6";
  private static final ModelMessage HI = new ModelMessage.User("Hi");

  private final ScriptedModel server = ScriptedModel.start();
  private final List<String> retries = new ArrayList<>();
  private Effort effort;
  @TempDir Path folder;

  @AfterEach
  void stopServer() {
    server.close();
  }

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
  void sendsAnthropicItsThinkingBackAndAllResultsInOneMessage() throws Exception {
    server.play(think("Hm").andShell("ls", "pwd"));
    ModelMessage.Reply reply = reply("claude-x", HI);
    ModelMessage first = new ModelMessage.Result(reply.calls().get(0), "a", false);
    ModelMessage second = new ModelMessage.Result(reply.calls().get(1), "b", true);

    reply(
        "claude-x",
        HI,
        reply,
        first,
        second,
        ModelMessage.Reply.of(" "),
        new ModelMessage.User("On"));

    List<JsonNode> sent = server.turns().get(1).messages();
    assertThat(sent)
        .extracting(m -> m.path("role").asText())
        .containsExactly("user", "assistant", "user");
    assertThat(sent.get(1).path("content").path(0).path("signature").asText()).isNotEmpty();
    assertThat(sent.get(2).findValuesAsText("tool_use_id"))
        .hasSize(2)
        .isEqualTo(sent.get(1).findValuesAsText("id"));
  }

  @Test
  void keepsApartChatCallsThatShareAnIndexAndSurvivesOneThatIsCut() throws Exception {
    String call =
        "{\"choices\":[{\"delta\":{\"content\":null,\"tool_calls\":[{\"index\":0,\"id\":\"%s\","
            + "\"function\":{\"name\":\"bash\",\"arguments\":\"%s\"}}]}}]}";
    answerFirstWith(
        call.formatted("a", "{}"),
        call.formatted("b", "{\\\"comm"),
        "{\"choices\":[{\"finish_reason\":\"length\"}],\"usage\":{\"prompt_tokens\":9,"
            + "\"completion_tokens\":2,\"prompt_tokens_details\":{\"cached_tokens\":4}}}");

    Progress.Finished finished = (Progress.Finished) outcome(CHAT, HI);
    ModelMessage.Reply reply = finished.reply();

    assertThat(reply.calls()).extracting(ToolCall::modelId).containsExactly("a", "b");
    assertThat(reply.calls()).extracting(c -> c.input().isObject()).containsExactly(true, false);
    assertThat(finished.stoppedShort()).isEqualTo(TurnFailure.ofCutReply());
    assertThat(finished.usage()).isEqualTo(new Usage(9, 2, 4L, null));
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

  @Test
  void sendsAReplyBackInTheOrderThatItCame() throws Exception {
    String start = "{\"type\":\"content_block_start\",\"index\":%s,\"content_block\":%s}";
    answerFirstWith(
        start.formatted(0, "{\"type\":\"text\",\"text\":\"One\"}"),
        start.formatted(1, "{\"type\":\"tool_use\",\"id\":\"a\",\"name\":\"bash\"}"),
        start.formatted(2, "{\"type\":\"redacted_thinking\",\"data\":\"x\"}"),
        start.formatted(3, "{\"type\":\"text\",\"text\":\"Two\"}"),
        "{\"type\":\"message_stop\"}");
    ModelMessage.Reply reply = reply("claude-x", HI);

    reply("claude-x", HI, reply, new ModelMessage.Result(reply.calls().get(0), "", false));
    reply("claude-x", new ModelMessage.User("Changed"), reply, HI);

    assertThat(server.turns().get(0).messages().get(1).findValuesAsText("type"))
        .containsExactly("text", "tool_use", "redacted_thinking", "text");
    assertThat(server.turns().get(1).messages().get(1).findValuesAsText("type"))
        .containsExactly("text", "tool_use", "text");
  }

  @Test
  void sendsOpenAiItsEncryptedReasoningAndPhaseBackAndStoresNothingThere() throws Exception {
    String item = "{\"type\":\"response.output_item.%s\",\"item\":%s}";
    String reasoning =
        "{\"type\":\"reasoning\",\"id\":\"rs_1\",\"summary\":[],\"encrypted_content\":\"x\"}";
    answerFirstWith(
        item.formatted("done", reasoning),
        item.formatted("added", "{\"type\":\"message\",\"phase\":\"commentary\"}"),
        "{\"type\":\"response.output_text.delta\",\"delta\":\"Looking\"}",
        item.formatted(
            "done",
            "{\"type\":\"function_call\",\"call_id\":\"c\",\"name\":\"bash\",\"arguments\":\"{}\"}"),
        "{\"type\":\"response.completed\",\"response\":{\"status\":\"completed\"}}");
    ModelMessage.Reply reply = reply(RESPONSES, HI);

    reply(RESPONSES, HI, reply, new ModelMessage.Result(reply.calls().get(0), "out", false));

    ModelRequest sent = server.turns().get(0);
    assertThat(sent.body().path("store").asBoolean(true)).isFalse();
    assertThat(sent.messages().stream().skip(1).map(Json::text))
        .containsExactly(
            reasoning,
            "{\"type\":\"message\",\"role\":\"assistant\",\"content\":\"Looking\",\"phase\":\"commentary\"}",
            "{\"type\":\"function_call\",\"call_id\":\"c\",\"name\":\"bash\",\"arguments\":\"{}\"}",
            "{\"type\":\"function_call_output\",\"call_id\":\"c\",\"output\":\"out\"}");
  }

  @ParameterizedTest
  @CsvSource({
    "openai/gpt-4.1, , , https://api.openai.com/v1/responses",
    "openai/gpt-4.1, , chat, https://api.openai.com/v1/chat/completions",
    "openai/gpt-5.6-sol, http://127.0.0.1:1, , http://127.0.0.1:1/v1/responses",
    "openai/gpt-6, http://127.0.0.1:1, , http://127.0.0.1:1/v1/responses",
    "openai/gpt-5.5, http://127.0.0.1:1, , http://127.0.0.1:1/v1/chat/completions",
    "openai/qwen3, http://127.0.0.1:1, responses, http://127.0.0.1:1/v1/responses"
  })
  void choosesResponsesForOpenAiItselfAndChatForOtherServers(
      String model, String base, String api, String endpoint) {
    Function<String, Optional<String>> settings =
        name ->
            Optional.ofNullable(name.endsWith("_URL") ? base : name.endsWith("_API") ? api : null);

    assertThat(Model.named(model, settings).endpoint()).hasToString(endpoint);
  }

  @ParameterizedTest
  @CsvSource({
    "claude-x, /output_config/effort, /messages/0/content/0/source/data",
    CHAT + ", /reasoning_effort, /messages/1/content/0/image_url/url",
    RESPONSES + ", /reasoning/effort, /input/0/content/0/image_url"
  })
  void sendsEffortAndImagesAsEachApiWantsThem(String model, String effortAt, String imageAt)
      throws Exception {
    effort = Effort.LOW;

    reply(
        model, new ModelMessage.User("See", List.of(new ModelMessage.Image("image/png", "AAAA"))));

    assertThat(server.turns().get(0).body().at(effortAt).asText()).isEqualTo("low");
    assertThat(server.turns().get(0).body().at(imageAt).asText())
        .isIn("AAAA", "data:image/png;base64,AAAA");
  }

  private TurnFailure failure(String model) throws InterruptedException {
    Progress outcome = outcome(model, HI);
    return outcome instanceof Progress.Failed failed
        ? failed.failure()
        : ((Progress.Finished) outcome).stoppedShort();
  }

  private void answerFirstWith(String... events) {
    byte[] body = ("data: " + String.join("\r\n\r\ndata:", events)).getBytes(UTF_8);
    server.traffic().inject(1, new Fault.Answer(Reply.of(200, "text/event-stream", body)));
  }

  private ModelMessage.Reply reply(String model, ModelMessage... messages)
      throws InterruptedException {
    return ((Progress.Finished) outcome(model, messages)).reply();
  }

  private Progress outcome(String model, ModelMessage... messages) throws InterruptedException {
    Map<String, String> settings =
        Map.of(
            "ANTHROPIC_API_KEY",
            "made-up-key",
            "OPENAI_API_KEY",
            "made-up-key",
            "ANTHROPIC_BASE_URL",
            server.url() + "/",
            "OPENAI_BASE_URL",
            server.url());
    Workspace workspace = Workspace.of(LocalSandbox.of(folder, folder));
    Prompt prompt = new Prompt("Be brief.", List.of(messages), workspace.tools(), effort);
    Retries quick =
        new Retries(
            Duration.ofMillis(2), Duration.ofMillis(10), Deadline.after(Duration.ofMinutes(1)));
    try (Completion completion =
        Model.named(model, new Environment(settings)::get).complete(prompt, quick)) {
      while (true) {
        for (Progress progress : completion.await(Duration.ofSeconds(1))) {
          if (progress instanceof Progress.Retry retry) {
            retries.add(retry.notice());
          } else if (progress instanceof Progress.Finished || progress instanceof Progress.Failed) {
            return progress;
          }
        }
      }
    }
  }
}
