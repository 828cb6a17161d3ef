package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.sandbox.Permissions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The installer's decisions, with a script for npm. The real npm is in the agents' conformance
 * suite.
 */
class InstallerTest extends SessionFixture {
  private static final String INSTALLS =
      """
      for package; do :; done
      echo "$package" >>"$HOME/npm-calls"
      for platform in linux-x64 linux-arm64 darwin-x64 darwin-arm64; do
        mkdir -p "$3/node_modules/@anthropic-ai/claude-code-$platform"
        cp "$HOME/packed" "$3/node_modules/@anthropic-ai/claude-code-$platform/claude"
      done
      """;

  private Path programs;

  @BeforeEach
  void packAnAgent() throws IOException {
    programs = machine.home.resolve(".offstage/programs");
    Files.writeString(
        machine.home.resolve("packed"),
        "#!/bin/sh\n" + FAKE_CLAUDE + "init; say installed; result\n");
    machine.install("npm", INSTALLS);
  }

  @Test
  void aMissingCliIsInstalledOncePerSandbox() {
    List<Event> first = run(claude(options -> options), "go");
    List<Event> second = run(claude(options -> options), "go");

    assertThat(notices(first))
        .satisfiesExactly(
            notice -> assertThat(notice).startsWith("Installing claude 2."),
            notice -> assertThat(notice).startsWith("Installed claude 2."));
    assertThat(notices(second)).isEmpty();
    assertThat(List.of(text(first), text(second))).containsOnly("installed");
    assertThat(read(machine.home.resolve("npm-calls")).lines()).hasSize(1);
  }

  @Test
  void anOldCliIsPassedOverAndANewOneIsUsed() {
    machine.install("claude", FAKE_CLAUDE.replace("99.0.0", "2.1.19") + "say old; result");
    assertThat(text(run(claude(options -> options), "go"))).isEqualTo("installed");

    machine.install("claude", FAKE_CLAUDE.replace("99.0.0", "2.10.0") + "say new; result");
    assertThat(text(run(claude(options -> options), "go"))).isEqualTo("new");
  }

  @Test
  void aCallersVersionIsInstalledEvenIfANewerOneIsThere() {
    machine.install("claude", FAKE_CLAUDE + "say new; result");

    assertThat(text(run(claude(options -> options.agentVersion("1.0.7")), "go")))
        .isEqualTo("installed");
    assertThat(read(machine.home.resolve("npm-calls"))).endsWith("@1.0.7\n");
  }

  @Test
  void theCliIsLookedUpOnTheCallersPath() {
    machine.exec(
        "mkdir bin && sed 's/say installed/say mine/' packed >bin/claude && chmod +x bin/claude");
    Map<String, String> env =
        Map.of("ANTHROPIC_API_KEY", "k", "PATH", machine.home + "/bin", "HOME", "/nowhere");

    assertThat(text(run(create("claude", options -> options.env(env)), "go"))).isEqualTo("mine");
  }

  @Test
  void anAgentThatNeedsPreparingStartsOnAPathThatHoldsNothingElse() throws IOException {
    machine.exec("mkdir bin && touch bin/gemini && chmod +x bin/gemini");
    Files.writeString(
        machine.home.resolve("bin/gemini"),
        """
        #!/bin/sh
        read -r instructions <"$GEMINI_CLI_HOME/.gemini/GEMINI.md"
        printf '%s\\n' "$PATH" "$instructions" >"$HOME/seen"
        """);
    Map<String, String> env = Map.of("GEMINI_API_KEY", "k", "PATH", machine.home + "/bin");

    run(
        create(
            "gemini",
            options -> options.env(env).systemPrompt("Be brief.").permissions(Permissions.ALL)),
        "go");

    assertThat(read(machine.home.resolve("seen")).lines())
        .containsExactly(machine.home + "/bin", "Be brief.");
  }

  @Test
  void aCliThatRunsWhenAskedItsVersionIsStoppedAndThenUsed() {
    machine.install(
        "claude",
        whenAskedItsVersion("sleep 600 & mark probe $!; echo '{\"version\":\"0.0.1\"}'; wait"));

    assertThat(text(run(claude(options -> options), "go"))).isEqualTo("mine");
    assertThat(lives(pid("probe"))).isFalse();
  }

  @Test
  void aCliThatNeverSaysItsVersionIsStoppedAndThenUsed() {
    machine.install("claude", whenAskedItsVersion("mark probe $$; exec sleep 600"));
    // Once the CLI hangs, the pauses between looks at it take no time.
    machine.install(
        "sleep", "[ \"$1\" = 0.25 ] && [ -e \"$HOME/probe.pid\" ] || exec /bin/sleep \"$1\"");

    assertThat(text(run(claude(options -> options), "go"))).isEqualTo("mine");
    assertThat(lives(pid("probe"))).isFalse();
  }

  @Test
  void aDaemonThatStartsWithTheVersionDoesNotHoldUpTheTurn() {
    machine.install("claude", whenAskedItsVersion("echo 1.0.0; sleep 600 & exit"));

    assertThat(text(run(claude(options -> options), "go"))).isEqualTo("installed");
  }

  private static String whenAskedItsVersion(String script) {
    return "asked=$1; shift $#\n"
        + FAKE_CLAUDE
        + ("if [ \"$asked\" = --version ]; then " + script + "; fi\n")
        + "init; say mine; result";
  }

  @Test
  void twoSessionsThatInstallAtOnceBothSucceed() throws IOException {
    machine.install(
        "npm", INSTALLS + "until [ \"$(wc -l <\"$HOME/npm-calls\")\" -ge 2 ]; do sleep 0.05; done");
    List<Session> sessions = List.of(claude(options -> options), claude(options -> options));

    sessions.forEach(session -> session.start("go"));

    assertThat(sessions)
        .allSatisfy(session -> assertThat(text(drain(session))).isEqualTo("installed"));
    assertThat(programs.toFile().list()).hasSize(1);
  }

  @Test
  void aFailedInstallEndsTheTurnWithNpmsWordsAndLeavesNothing() {
    machine.install("npm", INSTALLS + "echo 'npm error code E404' >&2; exit 1");

    assertThat(errorOf(run(claude(options -> options), "go")))
        .contains("Could not install claude", "E404");
    assertThat(programs).isEmptyDirectory();
  }

  @Test
  void aKilledInstallLeavesNothingAndTheNextTurnInstallsAfresh() {
    machine.install(
        "npm",
        INSTALLS
            + "echo $$ >\"$HOME/npm.new\"; mv \"$HOME/npm.new\" \"$HOME/npm.pid\"; exec sleep 600");
    Session session = claude(options -> options);
    Turn turn = session.start("go");
    long npm = pid("npm");

    kill(turn.pid());

    assertThat(last(drain(session))).isInstanceOf(Event.AgentCrashed.class);
    assertThat(lives(npm)).isFalse();
    assertThat(programs).isEmptyDirectory();
    machine.install("npm", INSTALLS);
    assertThat(text(run(session, "again"))).isEqualTo("installed");
  }
}
