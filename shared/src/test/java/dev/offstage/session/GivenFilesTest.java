package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.ErrorCode;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GivenFilesTest extends SessionFixture {
  @Test
  void filesOfAnySizeAndNameAreWrittenAndReachTheDiffOnlyOnceChanged() throws IOException {
    byte[] noise = new byte[700_000];
    new Random(1).nextBytes(noise);
    Session session = agent("init; echo more >>notes.txt; result");

    session.start(
        "go",
        with(
            TurnFile.ofBytes("./-a b/'$(x)'.bin", noise),
            TurnFile.ofText("notes.txt", "one\n"),
            TurnFile.ofText("empty", "")));
    drain(session);

    assertThat(machine.home.resolve("workspace/-a b/'$(x)'.bin")).hasBinaryContent(noise);
    assertThat(machine.home.resolve("workspace/empty")).isEmptyFile();
    assertThat(session.diff().diff()).contains("+more").doesNotContain(".bin", "empty");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../x", "a/../../x", "/etc/x", ".", "a/", ".git/hooks/x", "a/.GIT/config"})
  void aPathThatLeavesCwdIsRefused(String path) {
    assertFails(ErrorCode.INVALID_REQUEST, "files.path", () -> TurnFile.ofText(path, ""));
  }

  @Test
  void aPathThroughALinkIsRefusedBeforeAnythingStarts() {
    Session session = mock();
    machine.exec(
        "mkdir outside workspace/.git workspace/real; cd workspace; ln -s ../outside out; ln -s ../outside/x dangling; ln -s .git git; ln -s real inside");

    for (String path :
        List.of("out/x", "out/new/x", "dangling", "dangling/x", "git/config", "real")) {
      assertFails(
          ErrorCode.INVALID_REQUEST,
          path,
          () -> session.start("go", with(TurnFile.ofText(path, "x"))));
    }
    assertThat(session.turns()).isEmpty();

    session.start("go", with(TurnFile.ofText("inside/x", "x")));
    drain(session);
    assertThat(machine.home.resolve("workspace/real/x")).hasContent("x");
    assertThat(machine.home.resolve("outside")).isEmptyDirectory();
  }

  @Test
  void aLinkThatAppearsWithTheCloneOrTheSetupFailsTheTurn() {
    Session session =
        create("mock", options -> options.setup(List.of("mkdir ../outside; ln -s ../outside out")));

    session.start("go", with(TurnFile.ofText("out/x", "x")));

    assertThat(errorOf(drain(session))).contains("out/x", "through a link");
    assertThat(machine.home.resolve("outside")).isEmptyDirectory();
  }

  private static TurnOptions with(TurnFile... files) {
    return TurnOptions.builder().files(List.of(files)).build();
  }
}
