package dev.offstage.internal.builtin.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.internal.builtin.model.ModelMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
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
  void memoryGivesUpOldOutputFirstAndThenOldTurns() {
    Memory memory =
        Memory.of(
            List.of(
                List.of(request("newest"), reply("a"), result("a", "n".repeat(150_000))),
                List.of("damaged"),
                List.of(request("older"), reply("b"), result("b", "o".repeat(150_000))),
                List.of(request("x".repeat(300_000))),
                List.of(request("oldest"))));

    assertThat(memory.whole()).isFalse();
    assertThat(memory.messages())
        .filteredOn(ModelMessage.User.class::isInstance)
        .containsExactly(new ModelMessage.User("older"), new ModelMessage.User("newest"));
    assertThat(((ModelMessage.Result) memory.messages().get(2)).text()).contains("left out");
    assertThat(((ModelMessage.Result) memory.messages().get(5)).text()).hasSize(150_000);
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
