package dev.offstage.internal.builtin.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.ReplyPart;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.util.Json;
import dev.offstage.session.Budget;
import dev.offstage.session.SessionOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SavedStepsTest {
  @Test
  void aCallWhoseIdIsNoPlainNameIsRefused() {
    assertThatThrownBy(() -> TurnState.of(List.of(request("Hi"), reply("../x"))))
        .hasMessageContaining("damaged");
  }

  @Test
  void aRequestOfAnotherVersionIsRefused() {
    assertThatThrownBy(() -> TurnState.of(List.of("{\"version\":2,\"prompt\":\"Hi\"}")))
        .hasMessageContaining("saved prompt");
  }

  @Test
  void noiseAndResultsOfUnknownCallsAreSkipped() {
    TurnState state =
        TurnState.of(List.of(request("Hi"), "{\"type\":", "[]", reply("a"), result("b", "x")));

    assertThat(state.nextCall().id()).isEqualTo("a");
  }

  @Test
  void memoryShortensOldTurnsBeforeItDropsAny() {
    Memory memory =
        Memory.of(
            List.of(
                List.of(request("newest"), reply("a"), result("a", "n".repeat(150_000))),
                List.of("damaged"),
                List.of(request("older"), reply("b"), result("b", "o".repeat(150_000))),
                List.of(request("x".repeat(300_000))),
                List.of(request("oldest"))));

    assertThat(memory.whole()).isFalse();
    assertThat(prompts(memory))
        .containsExactly(
            "oldest",
            "x".repeat(2000) + " [The rest is left out, to save room.]",
            "older",
            "newest");
    assertThat(((ModelMessage.Result) memory.messages().get(4)).text()).contains("left out");
    assertThat(((ModelMessage.Result) memory.messages().get(7)).text()).hasSize(150_000);
  }

  @Test
  void memoryDropsTheOldestTurnsOnceEvenTheirOutlinesDoNotFit() {
    List<List<String>> turns =
        IntStream.range(0, 300)
            .mapToObj(age -> List.of(request("%-2000d".formatted(age))))
            .toList();

    List<String> prompts = prompts(Memory.of(turns));

    assertThat(prompts).hasSize(200);
    assertThat(prompts.get(199)).startsWith("0 ");
  }

  @Test
  void afterARejectionOnlyAnOutlineIsLeftOfWhatCameBefore() {
    String rejection = "{\"type\":\"error\",\"text\":\"The model request failed: HTTP 400: no\"}";
    Memory memory =
        Memory.of(
            List.of(
                List.of(request("after"), reply("a"), result("a", "n".repeat(5000))),
                List.of(request("rejected"), rejection),
                List.of(request("before"), reply("b"), result("b", "o".repeat(5000)))));

    assertThat(prompts(memory)).containsExactly("before", "after");
    assertThat(((ModelMessage.Result) memory.messages().get(2)).text()).contains("left out");
    assertThat(((ModelMessage.Result) memory.messages().get(5)).text()).hasSize(5000);
  }

  @Test
  void aReplyIsSavedWithItsPartsInOrder() throws IOException {
    ModelMessage.Reply reply =
        new ModelMessage.Reply(
            List.of(
                new ReplyPart.Prose("One \uD83D\uDE00", "commentary"),
                new ToolCall("a", "model-a", "bash", Json.object()),
                new ReplyPart.Signed(Json.object().put("signature", "x")),
                new ReplyPart.Prose("Two", "")),
            "fingerprint");

    assertThat(LogLines.replyIn(Json.parse(Json.bytes(LogLines.reply(reply, null)))))
        .isEqualTo(reply);
  }

  @Test
  void aTokenBudgetIsNotIgnoredWhenTheServerCountsNothing() {
    TurnState turn = TurnState.of(List.of(request("Hi"), reply("a")));

    assertThat(
            new TurnLimits(SessionOptions.builder().build(), Budget.none().withTokens(5))
                .reachedBy(turn)
                .orElseThrow()
                .message())
        .contains("no token counts");
    assertThat(new TurnLimits(SessionOptions.builder().build(), Budget.none()).reachedBy(turn))
        .isEmpty();
  }

  @Test
  void cachedInputCountsOnceTowardATokenBudget() {
    String reply =
        "{\"type\":\"reply\",\"usage\":{\"inputTokens\":50,\"outputTokens\":10,\"cachedTokens\":40}}";
    TurnState turn = TurnState.of(List.of(request("Hi"), reply));
    Budget budget = Budget.none().withTokens(100);

    assertThat(new TurnLimits(SessionOptions.builder().build(), budget).reachedBy(turn))
        .isPresent();
    assertThat(
            new TurnLimits(SessionOptions.builder().model("openai/x").build(), budget)
                .reachedBy(turn))
        .isEmpty();
  }

  private static List<String> prompts(Memory memory) {
    return memory.messages().stream()
        .filter(ModelMessage.User.class::isInstance)
        .map(message -> ((ModelMessage.User) message).text())
        .toList();
  }

  @Test
  void howeverOftenAReplyIsCutTheLastMessageIsTheLastAttemptAndTheSameWordsComeOnce() {
    Random random = new Random(5);
    for (int round = 0; round < 500; round++) {
      boolean alike = round % 2 == 0;
      TurnState state = TurnState.of(List.of(request("Hi")));
      List<String> tokens = new ArrayList<>();
      String text = "";
      for (int cutsLeft = 3; cutsLeft >= 0; cutsLeft--) {
        text = alike ? "the same reply" : Integer.toBinaryString(random.nextInt(64));
        RetriedText attempt = new RetriedText("words", state.words);
        int end = cutsLeft == 0 ? text.length() : random.nextInt(text.length());
        for (int at = 0; at <= end; at++) {
          attempt.add(at < end ? text.substring(at, at + 1) : "");
          attempt
              .next(at == text.length())
              .ifPresent(
                  line -> {
                    state.apply(line);
                    tokens.add(line.path("text").asText());
                  });
        }
      }
      assertThat(alike ? String.join("", tokens) : state.words.toString()).isEqualTo(text);
    }
  }

  private static String request(String prompt) {
    return "{\"version\":1,\"prompt\":\"" + prompt + "\"}";
  }

  private static String reply(String id) {
    return "{\"type\":\"reply\",\"calls\":[{\"id\":\""
        + id
        + "\",\"name\":\"bash\",\"input\":{}}]}";
  }

  private static String result(String id, String text) {
    return "{\"type\":\"result\",\"id\":\"" + id + "\",\"text\":\"" + text + "\"}";
  }
}
