package dev.offstage.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.internal.session.Settings;
import dev.offstage.internal.util.Deadline;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
  private static final Map<String, String> ENTRIES =
      Map.of(
          "DAYTONA_API_KEY",
          "d",
          "ANTHROPIC_API_KEY",
          "a",
          "OPENAI_API_KEY",
          "o",
          "GIT_TOKEN",
          "g");

  private static Map<String, String> given(
      Set<String> shareable,
      SessionOptions.Builder options,
      Map<String, String> runEnv,
      String... named) {
    return new Secrets(deadline -> ENTRIES, shareable, Set.of("github.com"))
        .forTurn(
            Settings.of("claude", options.build(), true), runEnv, List.of(named), Deadline.none());
  }

  private static Map<String, String> gitTokenFor(String url) {
    return given(
        Set.of("GIT_TOKEN"),
        SessionOptions.builder().repo(new Repo(url, null)),
        Map.of(),
        "GIT_TOKEN");
  }

  @Test
  void aTurnGetsItsOwnAgentsKeyAndThoseItNames() {
    assertThat(given(Set.of(), SessionOptions.builder(), Map.of()))
        .isEqualTo(Map.of("ANTHROPIC_API_KEY", "a"));
    assertThat(given(Set.of(), SessionOptions.builder(), Map.of(), "OPENAI_API_KEY"))
        .containsOnlyKeys("ANTHROPIC_API_KEY", "OPENAI_API_KEY");
  }

  @Test
  void aCallersOwnLoginIsNotOverriddenByTheSharedKey() {
    Map<String, String> login = Map.of("CLAUDE_CODE_OAUTH_TOKEN", "mine");

    assertThat(given(Set.of(), SessionOptions.builder(), login)).isEmpty();
    assertThat(given(Set.of(), SessionOptions.builder().env(login), Map.of())).isEmpty();
  }

  @Test
  void onlyShareableEntriesEnterASandboxAndNeverDaytonasKey() {
    assertThat(given(Set.of("GIT_TOKEN"), SessionOptions.builder(), Map.of())).isEmpty();
    assertThatThrownBy(() -> given(Set.of(), SessionOptions.builder(), Map.of(), "GIT_TOKEN"))
        .hasMessageContaining("not a shareable");
    assertThatThrownBy(
            () ->
                given(
                    Set.of("DAYTONA_API_KEY"),
                    SessionOptions.builder(),
                    Map.of(),
                    "DAYTONA_API_KEY"))
        .hasMessageContaining("not a shareable");
  }

  @Test
  void aSharedGitTokenGoesToAListedHost() {
    assertThat(gitTokenFor("https://GitHub.com/a/b.git")).isEqualTo(Map.of("GIT_TOKEN", "g"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://github.com.example.com/a",
        "http://github.com/a",
        "https://example.com/github.com",
        "https://example.com#github.com",
        "git@github.com:a/b"
      })
  void aSharedGitTokenGoesNowhereElse(String url) {
    assertThatThrownBy(() -> gitTokenFor(url)).hasMessageContaining("OFFSTAGE_GIT_HOSTS");
  }
}
