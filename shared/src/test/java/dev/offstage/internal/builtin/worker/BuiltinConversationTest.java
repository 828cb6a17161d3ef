package dev.offstage.internal.builtin.worker;

import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.think;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Effort;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import dev.offstage.testkit.model.Step;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BuiltinConversationTest extends OnStage {
  @BeforeEach
  void openStage() throws IOException {
    openLocal();
    SignedThinking.enforceOn(stage.model);
  }

  @Test
  void thinkingGoesBackOnlyBehindTheHistoryThatItWasSignedFor() {
    stage.model.play(
        think("First").andShell("rm x"),
        think("Second").andSay("No."),
        think("Third").andSay("Still no."),
        think("Fourth").andShell("touch made"),
        say("Made."),
        shell("touch more"),
        say("Blocked."));

    stage.create("Try", o -> o.permissions(Permissions.SAFE));
    stage.drain();
    stage.run("Again");
    assertThat(stage.lastRequest()).contains("First", "Second");

    // Other permissions change the system prompt and a tool's description.
    stage.next("Now", TurnOptions.builder().permissions(Permissions.ALL));
    assertThat(stage.drain()).endsWith(new Event.End(null));
    assertThat(stage.lastRequest())
        .contains("Still no.", "Fourth")
        .doesNotContain("First", "Third");

    assertThat(stage.run("More")).endsWith(new Event.End(null));
    assertThat(stage.cwd.toFile().list()).containsExactly("made");
    assertThat(stage.model.turns().get(0).model()).isEqualTo("claude-sonnet-5-5");
  }

  @Test
  void aCodewordOutlivesMegabytesOfToolInputAndOutput() throws IOException {
    write("big", ("x".repeat(195) + "\n").repeat(500));
    Step heavy = think("Reading");
    for (int i = 0; i < 9; i++) {
      heavy = heavy.andTool("read", Map.of("path", "big"));
    }
    Step write = tool("write", Map.of("path", "out", "content", "y".repeat(500_000)));
    stage.model.play(
        think("Hm").andSay("Noted."),
        write.times(2),
        heavy,
        say("Read."),
        write.times(2),
        heavy,
        say("Read."),
        say("Teal."));

    stage.create("The codeword is teal", o -> o);
    stage.drain();
    stage.run("Read");
    stage.run("Read on");
    List<Event> last = stage.run("Which word?");

    assertThat(last).endsWith(new Event.End(null));
    assertThat(Stage.notices(last))
        .containsExactly("The model is not given all of the earlier turns.");
    assertThat(stage.lastRequest())
        .containsSubsequence("codeword is teal", "Noted.", "left out", "Read on")
        .hasSizeLessThan(400_000);
  }

  @Test
  void aPromptThatWasTooLongDoesNotSpoilLaterTurns() {
    stage.model.when(request -> request.text().contains("語語語"), Step.tooLong());
    stage.model.play(say("Noted."), say("Teal."));
    stage.create("The codeword is teal", o -> o);
    stage.drain();

    stage.run("語".repeat(300_000));
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.CONTEXT_FULL);

    assertThat(stage.run("Go on.")).endsWith(new Event.End(null));
    assertThat(stage.lastRequest()).contains("teal");
  }

  @Test
  void aConversationThatIsRejectedWhateverIsLeftOutIsGivenUp() {
    stage.model.when(request -> request.text().contains("Poison"), error(400));
    stage.model.play(say("Poison"), say("Hello."));
    stage.create("Hi", o -> o);
    stage.drain();

    stage.run("Go on.");
    stage.run("Go on.");
    List<Event> third = stage.run("Go on.");

    assertThat(third).endsWith(new Event.End(null));
    assertThat(Stage.notices(third)).anyMatch(notice -> notice.contains("afresh"));
  }

  @Test
  void freshForgetsForGoodAndACommandTurnIsNoPartOfTheConversation() {
    stage.model.play(say("Noted.").always());
    stage.create("Teal", o -> o);
    Event first = stage.drain().get(0);

    stage.next("Plum", TurnOptions.builder().fresh(true));
    Event second = stage.drain().get(0);
    assertThat(stage.lastRequest()).doesNotContain("Teal");
    stage.runCommand("echo '{\"type\":\"reply\",\"text\":\"Command\"}'");
    List<Event> last = stage.run("Which?");

    assertThat(second).isInstanceOf(Event.Session.class).isNotEqualTo(first);
    assertThat(last).startsWith(second).noneMatch(Event.Notice.class::isInstance);
    assertThat(stage.lastRequest())
        .containsSubsequence("Plum", "Noted.", "Which?")
        .doesNotContain("Teal", "Command");
    assertThat(stage.workers).hasSize(3);
  }

  @Test
  void anImageIsShownAsItWasGivenEvenAfterTheAgentChangesIt() {
    byte[] png = HexFormat.of().parseHex("89504e470d0a1a0a0000000d49484452");
    stage.model.play(think("Look").andShell("echo x >./-a\\ shot.png"), say("A cat."));
    TurnOptions.Builder turn =
        TurnOptions.builder()
            .effort(Effort.HIGH)
            .files(List.of(TurnFile.ofText("a.txt", "a"), TurnFile.ofBytes("-a shot.png", png)));

    stage.create("See", o -> o.permissions(Permissions.ASK), turn);
    // The worker that carries on after an approval is a new one.
    stage.approve(stage.awaitRequest().id(), true, null);

    assertThat(stage.drain()).endsWith(new Event.End(null));
    assertThat(stage.cwd.resolve("-a shot.png")).hasContent("x");
    assertThat(stage.model.turns())
        .hasSize(2)
        .allSatisfy(
            request -> {
              assertThat(request.body().findValuesAsText("data")).containsExactly(Text.base64(png));
              assertThat(request.body().at("/output_config/effort").asText()).isEqualTo("high");
            });
    assertThat(stage.lastRequest()).contains("Look");
  }
}
