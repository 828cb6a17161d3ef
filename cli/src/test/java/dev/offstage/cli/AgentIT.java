package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Ids;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AgentIT extends WithPackagedCli {
  private final String key = "sk-made-up-" + Ids.random();

  @BeforeEach
  void giveAKey() {
    cli.environment().put("ANTHROPIC_API_KEY", key);
  }

  @Test
  void anAgentGetsItsOwnKeysAndWhatIsNamedAndNothingElse() throws Exception {
    cli.fakeClaude("env >seen");
    cli.environment().put("ANTHROPIC_BASE_URL", "http://127.0.0.1:1");
    for (String name :
        List.of(
            "OPENAI_API_KEY",
            "DAYTONA_API_KEY",
            "AWS_SECRET_ACCESS_KEY",
            "GITHUB_TOKEN",
            "OTHER")) {
      cli.environment().put(name, "not-for-the-agent");
    }
    cli.environment().put("NAMED", "mine");
    Path seen = cli.folder().resolve("seen");

    cli.run(
            "run",
            "--agent",
            "claude",
            "--session",
            "s",
            "--env",
            "NAMED",
            "--env",
            "GIVEN=a=b",
            "hi")
        .succeeded();
    assertThat(Files.readString(seen))
        .contains(
            "ANTHROPIC_API_KEY=" + key,
            "ANTHROPIC_BASE_URL=http://127.0.0.1:1",
            "NAMED=mine",
            "GIVEN=a=b")
        .doesNotContain("not-for-the-agent", "\nHOME=" + cli.environment().get("HOME") + "\n");

    cli.run("run", "--session", "s", "again").succeeded();
    assertThat(Files.readString(seen))
        .contains("ANTHROPIC_API_KEY=" + key)
        .doesNotContain("not-for-the-agent", "NAMED=", "GIVEN=");
  }

  @Test
  void theKeyIsInNoArgumentListOutputOrFile() throws Exception {
    cli.fakeClaude("ps -A -ww -o args >processes");
    cli.environment().put("OFFSTAGE_DEBUG", "1");

    Running.Result result = cli.run("run", "--agent", "claude", "--json", "hi").succeeded();

    assertThat(result.stdout() + result.stderr())
        .contains("\"debug\":\"launch\"")
        .doesNotContain(key);
    assertThat(Files.readString(cli.folder().resolve("processes")))
        .contains("stream-json")
        .doesNotContain(key);
    assertThat(cli.startScript("find \"$OFFSTAGE_HOME\" -type f -exec cat {} +").finish().stdout())
        .contains("claude")
        .doesNotContain(key);
  }

  @Test
  void aCrashExitsWithOneAndShowsTheAgentsLastWords() throws Exception {
    cli.fakeClaude("printf '\\033[31mout of memory\\n' >&2; exit 3");

    Running.Result result = cli.run("run", "--agent", "claude", "hi");

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.stderr()).contains("crashed", "out of memory").doesNotContain("\033");
  }

  @Test
  void aPipedDiffRestoresEveryByte() throws Exception {
    cli.fakeClaude("printf 'caf\\303\\251\\r\\n\\033[1m' >new.txt");
    cli.startScript("git init -q .").finish().succeeded();
    cli.run("run", "--agent", "claude", "--session", "s", "hi").succeeded();

    cli.startScript(cli.command("diff", "s") + " >../patch && rm new.txt && git apply ../patch")
        .finish()
        .succeeded();

    assertThat(Files.readString(cli.folder().resolve("new.txt"))).isEqualTo("café\r\n\033[1m");
  }
}
