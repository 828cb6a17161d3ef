package dev.offstage.internal.builtin.model;

import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.think;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.util.Environment;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.tool.Workspace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
@Timeout(120)
class ModelTest {
  private static final String CHAT = "openai/gpt-x";
  private static final ModelMessage HI = new ModelMessage.User("Hi");

  private final ScriptedModel server = ScriptedModel.start();
  private final List<String> retries = new ArrayList<>();
  @TempDir Path folder;

  @AfterEach
  void stopServer() {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude-x", CHAT})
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
        .isEqualTo(new Progress.Failed("The model request failed: HTTP 400: prompt is too long"));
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

    assertThat(((Progress.Failed) outcome(CHAT, HI)).error()).contains("more than 4 MiB");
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

    ModelMessage.Reply reply = reply(CHAT, HI);

    assertThat(reply.calls()).extracting(ToolCall::modelId).containsExactly("a", "b");
    assertThat(reply.calls()).extracting(c -> c.input().isObject()).containsExactly(true, false);
    assertThat(reply.cutShort()).isTrue();
    assertThat(reply.usage()).isEqualTo(new Usage(9, 2, 4L, null));
  }

  @Test
  void refusesAKeyThatIsNoHeaderValueWithoutQuotingIt() {
    Environment settings = new Environment(Map.of("ANTHROPIC_API_KEY", "top\nsecret"));

    assertThatThrownBy(() -> Model.named(null, settings::get))
        .hasMessageContaining("ANTHROPIC_API_KEY")
        .hasMessageNotContaining("secret");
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
    Prompt prompt = new Prompt("Be brief.", List.of(messages), workspace.tools());
    try (Completion completion =
        Model.named(model, new Environment(settings)::get).complete(prompt)) {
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
