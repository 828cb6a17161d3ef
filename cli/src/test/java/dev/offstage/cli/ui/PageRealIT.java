package dev.offstage.cli.ui;

import static dev.offstage.testkit.model.Step.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.cli.Workstation;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in headless Chromium. What each test does and checks is in {@code src/test/js}. */
class PageRealIT {
  private Workstation machine;

  @BeforeEach
  void setUp(@TempDir Path scratch) throws IOException {
    machine = new Workstation(scratch);
  }

  @AfterEach
  void tearDown() {
    machine.close();
  }

  @Test
  void aPersonStartsReloadsApprovesReviewsPushesAndDeletes() throws Exception {
    machine.sh(
        """
        git init -q -b main .
        printf 'one\\ntwo\\n' >notes.txt
        git add . && git -c user.name=t -c user.email=t@example.com commit -qm first
        git clone -q --bare . ../origin.git
        """);
    try (ScriptedModel model =
        ScriptedModel.start(
            say("I will **edit** ", "the notes.").andShell("echo three >>notes.txt; echo saved"),
            say("Now to tidy up.").andShell("rm notes.txt"),
            say("All ", "done."))) {
      machine.realClaude(model);

      browse("page-journey.mjs", Map.of());

      assertThat(model.turns()).hasSize(3);
      assertThat(model.turns().get(2).text()).contains("keep the notes");
    }
    assertThat(machine.sh("git -C ../origin.git show review:notes.txt"))
        .isEqualTo("one\ntwo\nthree");
    assertThat(machine.client().sessions()).isEmpty();
  }

  @Test
  void aTurnOfTenThousandEventsIsShownWholeThroughAReload() throws Exception {
    machine.fakeClaude();
    browse("page-long-turn.mjs", Map.of());
  }

  @Test
  void hostileWordsNamesAndDiffsRunNoScriptAndLoadNothing() throws Exception {
    machine.fakeClaude();
    browse("page-hostile.mjs", Map.of());
  }

  @Test
  void aDeploymentIsUsedByKeyboardInANarrowWindowAndIsLeftToSleep() throws Exception {
    String token = "the-deployments-own-token";
    String url = machine.serve(Map.of("OFFSTAGE_TOKEN", token), "serve", "--port", "0");
    browse("page-everyday.mjs", Map.of("OFFSTAGE_URL", url, "OFFSTAGE_TOKEN", token));
  }

  @Test
  void everyKindOfChangeInAPatchIsRead() throws Exception {
    machine.node("page-diff.mjs", Map.of());
  }

  private void browse(String script, Map<String, String> settings) throws Exception {
    machine.node(
        script,
        Map.of(
            "PAGE_URL", machine.serve(settings, "ui"),
            "PLAYWRIGHT", RealPrograms.program("playwright").toString(),
            "CHROMIUM", chromium()));
  }

  private static String chromium() {
    return Arrays.stream(System.getenv("PATH").split(":", -1))
        .map(folder -> Path.of(folder, "chromium"))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("Install chromium, and put it on the PATH."))
        .toString();
  }
}
