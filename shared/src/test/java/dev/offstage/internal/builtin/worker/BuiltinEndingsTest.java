package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.builtin.worker.Stage.outputs;
import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.think;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;
import dev.offstage.session.McpServer;
import dev.offstage.session.TurnOptions;
import dev.offstage.testkit.model.Step;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BuiltinEndingsTest extends OnStage {
  @BeforeEach
  void openStage() throws IOException {
    openLocal();
  }

  @Test
  void aReplyThatIsCutRefusedOrEmptyIsNoSuccess() {
    stage.model.play(
        think("Hm").cutAtCap(),
        say("Half").cutAtCap(),
        say("Rude").andShell("touch ran").refused(),
        Step.nothing());

    stage.create("One", o -> o.permissions(Permissions.ALL));
    assertThat(stage.drain()).contains(new Event.Usage(100, 20, null, null));
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.OUTPUT_LIMIT);
    stage.run("Two");
    assertThat(stage.status().text()).isEqualTo("Half");
    stage.run("Three");
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.REFUSED);
    stage.run("Four");
    assertThat(stage.status().error()).contains("empty reply");

    assertThat(stage.cwd.resolve("ran")).doesNotExist();
    assertThat(stage.lastRequest()).contains("One", "Two", "Half").doesNotContain("Three", "Rude");
  }

  @Test
  void aQuotaThatOutlastsTheTurnIsToldAndEndsIt() {
    stage.model.play(error(429), error(429).header("Retry-After", "200"));

    stage.create("Hi", o -> o, TurnOptions.builder().timeout(Duration.ofMinutes(3)));

    assertThat(Stage.notices(stage.drain()))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("Retrying the model request (attempt 2)"),
            second -> assertThat(second).startsWith("Not waiting 20").contains("HTTP 429"));
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.RATE_LIMITED);
  }

  @Test
  void aBudgetOfThreeCallsRunsThreeOfTwelveAndTheNextTurnCarriesOn() {
    String[] calls =
        IntStream.rangeClosed(3, 12).mapToObj(i -> "touch " + i).toArray(String[]::new);
    stage.model.play(shell("touch 1", "touch 2"), shell(calls), say("Done."));

    stage.create(
        "Go",
        o -> o.permissions(Permissions.ALL),
        TurnOptions.builder().budget(Budget.none().withToolCalls(3)));
    assertThat(stage.workers.get(0).join()).isEqualTo(Worker.Outcome.ENDED);

    assertThat(stage.cwd.toFile().list()).containsExactlyInAnyOrder("1", "2", "3");
    assertThat(outputs(stage.drain())).hasSize(12).last().asString().contains("did not run");
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.BUDGET);
    assertThat(stage.run("On")).endsWith(new Event.End(null));
    assertThat(stage.lastRequest()).containsSubsequence("Go", "touch 12", "did not run", "On");
  }

  @Test
  void aTokenBudgetIsOvershotByOneReplyAtMostAndAFinalAnswerStands() {
    stage.model.play(shell("rm x").times(2), say("Done.").usage(5000, 1));
    TurnOptions.Builder budget = TurnOptions.builder().budget(Budget.none().withTokens(200));

    stage.create("Go", o -> o, budget);
    assertThat(stage.drain()).contains(new Event.Usage(200, 40, null, null));
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.BUDGET);

    stage.next("On", budget);
    assertThat(stage.drain()).endsWith(new Event.End(null));
  }

  @Test
  void whatItCannotEnforceIsRefusedBeforeAnythingStarts() {
    List<Runnable> starts =
        List.of(
            () ->
                stage.create("Hi", o -> o, TurnOptions.builder().budget(Budget.none().withUsd(1))),
            () ->
                stage.create(
                    "Hi",
                    o -> o.model("claude-haiku-4-5"),
                    TurnOptions.builder().effort(Effort.LOW)),
            () ->
                stage.create(
                    "Hi",
                    o -> o.mcpServers(Map.of("a", McpServer.stdio("true", List.of(), Map.of())))));

    for (Runnable start : starts) {
      assertThatThrownBy(start::run)
          .isInstanceOfSatisfying(
              OffstageException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.UNSUPPORTED));
    }
    assertThat(stage.workers).isEmpty();
  }
}
