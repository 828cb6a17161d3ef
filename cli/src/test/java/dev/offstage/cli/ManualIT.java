package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs the shell blocks of the manual's first pages, as a reader would paste them. */
class ManualIT extends WithPackagedCli {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\n(.*?)^```");

  /** A line with this comment is not run. */
  private static final Pattern NEEDS_ACCOUNT = Pattern.compile("#.*needs an? .*account");

  @BeforeEach
  void standInForTheCheckout() throws IOException {
    Path launcher = cli.folder().resolve("offstage");
    Files.writeString(launcher, "#!/bin/sh\nexec " + cli.command() + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    cli.environment().put("TMPDIR", cli.folder().getParent().toString());
  }

  @Test
  void everyCommandOfTheReadmeRunsOrIsMarked() throws Exception {
    // That one is the build of which this test is a part.
    String script = commandsIn("README.md").replaceAll("(?m)^mvn verify\\b.*", "");

    assertThat(cli.startScript(script).finish().succeeded().stdout()).startsWith("hello\n");
  }

  @Test
  void theTutorialGoesFromHelloToAChangedFileToACheckedBranch() throws Exception {
    try (ScriptedModel model =
        ScriptedModel.start(
            Step.shell("cat add.sh"),
            Step.say("It subtracts."),
            Step.shell("echo 'echo $(($1 + $2))' >add.sh"),
            Step.say("Fixed."),
            Step.say("Nothing to do."),
            Step.shell("echo 'echo $(($1 + $2))' >add.sh"),
            Step.say("Fixed after all."))) {
      cli.environment().put("ANTHROPIC_API_KEY", "sk-made-up");
      cli.environment().put("ANTHROPIC_BASE_URL", model.url());

      Running.Result result = cli.startScript(commandsIn("docs/tutorial.md")).finish().succeeded();

      String fix = "\n+echo $(($1 + $2))\n";
      assertThat(result.stdout())
          .containsSubsequence(
              "hello\n", "It subtracts.", "Fixed.", fix, "Fixed after all.", fix, "SESSION");
      assertThat(result.stderr())
          .contains("The check passed after 2 attempts.", "Branch fix-add is at");
    }
  }

  private static String commandsIn(String page) throws IOException {
    String text = Files.readString(Path.of(System.getProperty("offstage.root"), page));
    return BLOCK
        .matcher(text)
        .results()
        .flatMap(block -> block.group(1).replace("\\\n", "").lines())
        .filter(line -> !NEEDS_ACCOUNT.matcher(line).find())
        .collect(Collectors.joining("\n", "set -e\n", "\n"));
  }
}
