package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.git.FakeGitHub;
import dev.offstage.testkit.http.Traffic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A CLI may change the variables that its shell gets, so each is tried with git's everyday work.
 */
class EverydayGitRealIT {
  @TempDir Path scratch;

  static List<Dialect> agents() {
    return Dialect.ALL;
  }

  @ParameterizedTest
  @MethodSource("agents")
  void commitsAndFetchesInAPrivateRepository(Dialect cli) throws Exception {
    try (Bench bench = new Bench(cli.agent(), scratch.toRealPath());
        FakeGitHub hub = FakeGitHub.start(scratch.resolve("hub"), new Traffic())) {
      Path clone = scratch.toRealPath().resolve("clone");
      bench.useVariablesOf(cli.provider());
      bench.session.put("model", cli.model()).put("cwd", clone.toString());
      bench.session.putObject("repo").put("url", hub.create("acme/app", Map.of("app", "one\n")));
      bench.session.putObject("runEnv").put("GIT_TOKEN", FakeGitHub.TOKEN);
      bench.model.play(
          shell(
              "echo two >>app; git commit -qam Mine && git commit -q --amend && echo committed;"
                  + " git fetch -q && echo fetched"),
          say("Done."));

      Turn turn = bench.run(bench.session).ended("completed");

      assertThat(turn.joined("tool_end", "output")).contains("committed\nfetched");
    }
  }
}
