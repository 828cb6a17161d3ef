package dev.offstage.internal.builtin.model;

import static dev.offstage.testkit.model.Step.think;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.util.Json;
import dev.offstage.session.Effort;
import dev.offstage.testkit.model.ModelRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DialectsTest extends WithModelServer {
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
}
