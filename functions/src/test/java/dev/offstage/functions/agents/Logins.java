package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.offstage.testkit.daytona.FakeSandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** The ways in which a CLI finds its model. */
final class Logins {
  private Logins() {}

  static void missing(Bench bench, Dialect cli) throws Exception {
    Turn turn = bench.run(bench.session).ended("failed");

    assertThat(turn.joined("end", "error")).contains(cli.keyVariable());
  }

  /** With no model named, the key decides. */
  static void provider(Bench bench, String provider, String modelFamily) throws Exception {
    bench.useVariablesOf(provider);

    answers(bench);

    assertThat(bench.lastRequest().key()).isEqualTo(Bench.KEY);
    assertThat(bench.lastRequest().model()).startsWith(modelFamily);
  }

  static void gooseConfig(Bench bench, Dialect cli) throws Exception {
    Path home = bench.scratch.resolve("home");
    Restrictions.writeAll(home, cli.ownConfig(bench.model.url(), bench.repository.toString()));
    bench.env.put("HOME", home.toString()).put(cli.keyVariable(), Bench.KEY);

    answers(bench);

    assertThat(bench.lastRequest().model()).isEqualTo("mine");
  }

  static void claudeLogin(Bench bench, Dialect unused) throws Exception {
    String token = "made-up-access-token";
    String login =
        """
        {"claudeAiOauth": {"accessToken": "%s", "refreshToken": "made-up",
         "expiresAt": 4000000000000, "scopes": ["user:inference", "user:profile"]}}
        """;
    bench.daytona.env("ANTHROPIC_API_KEY", "a-key-that-the-image-came-with");
    bench.env.put("ANTHROPIC_BASE_URL", bench.model.url());
    bench.session.putObject("runEnv").put("CLAUDE_CODE_CREDENTIALS", login.formatted(token));

    answers(bench);

    assertThat(bench.lastRequest().key()).isEqualTo(token);
    FakeSandbox sandbox = bench.daytona.sandboxes().get(0);
    // The wrapper removes its last drafts after the turn has ended.
    await().atMost(Duration.ofSeconds(30)).until(() -> sandbox.pids().isEmpty());
    try (Stream<Path> files = Files.walk(sandbox.home())) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readString(file, ISO_8859_1).contains(token)).as("%s", file).isFalse();
      }
    }
  }

  static Turn answers(Bench bench) throws Exception {
    bench.model.play(say("Hello."));
    Turn turn = bench.run(bench.session).ended("completed");
    assertThat(turn.joined("token", "text")).isEqualTo("Hello.");
    return turn;
  }
}
