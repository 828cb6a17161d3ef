package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.builtin.worker.Stage.liveOutput;
import static dev.offstage.internal.builtin.worker.Stage.outputs;
import static dev.offstage.internal.builtin.worker.Stage.words;
import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.TurnOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MaskedSessionTest extends OnStage {
  private static final String TOKEN = "ghp_madeUp0123456789";
  private static final String PASSWORD = "a made-up \"password\"";

  @Test
  void aTurnsKeyIsMaskedEverywhereAndInLaterTurnsAndDoesNotRestInTheSandbox() throws IOException {
    open(Stage.BackEnd.DAYTONA);
    stage.model.play(say("Hi."));
    stage.create(
        "Hi",
        o -> o.permissions(Permissions.ALL).env(Map.of("DB_PASSWORD", PASSWORD)),
        TurnOptions.builder().env(Map.of("GIT_TOKEN", TOKEN)));
    stage.drain();
    assertThat(stage.sandbox().exec("grep -rlF madeUp \"$HOME\"").output()).isEmpty();

    write("found", TOKEN + "\n");
    stage.model.play(
        shell("cat found; echo \"$DB_PASSWORD\""),
        say("It is gh", "p_madeUp01", "23456789").delay(Duration.ofMillis(100)),
        error(404, "No model " + TOKEN));
    List<Event> events = stage.run("Is it " + TOKEN + "?");

    String both = "[masked GIT_TOKEN]\n[masked DB_PASSWORD]\n";
    assertThat(outputs(events)).containsExactly(both);
    assertThat(liveOutput(events)).isEqualTo(both);
    assertThat(List.of(words(events), stage.status().text()))
        .containsOnly("It is [masked GIT_TOKEN]");
    stage.run("Fail");
    assertThat(stage.status().error()).contains("No model [masked GIT_TOKEN]");
    assertThat(liveOutput(stage.runCommand("cat found"))).isEqualTo("[masked GIT_TOKEN]\n");
    assertThat(stage.status().text()).isEqualTo("[masked GIT_TOKEN]\n");

    Deadline none = Deadline.none();
    JsonNode input =
        Json.object().put("path", "found").put("pattern", "ghp").put("command", "cat found");
    for (String tool : List.of("read", "grep", "bash")) {
      assertThat(stage.service.callTool(stage.id, tool, input, none).output())
          .contains("[masked GIT_TOKEN]");
    }
    assertThat(Json.text(stage.service.turns(stage.id, null, 50, none)))
        .contains("Is it [masked GIT_TOKEN]?");
    assertThat(stage.service.diff(stage.id, List.of(), 100_000, none).secrets())
        .containsExactly("GIT_TOKEN");
  }
}
