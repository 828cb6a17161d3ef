package dev.offstage.internal.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Deadline;
import dev.offstage.session.PushRequest;
import dev.offstage.session.Repo;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Traffic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GitHubTest {
  private static final PushRequest.PullRequest OFFER =
      PushRequest.to("fix").pullRequest("Fix").build().pullRequest();

  private final Traffic traffic = new Traffic();
  private final List<Reply> replies = new CopyOnWriteArrayList<>();
  private final LoopbackServer server =
      LoopbackServer.start("github", traffic, request -> replies.remove(0));

  @AfterEach
  void stop() {
    server.close();
  }

  private String open(String url, Reply... answers) {
    replies.addAll(List.of(answers));
    return GitHub.of(
            new Repo(url, null),
            "made-up",
            server.url() + "/api/v3/",
            Deadline.after(Duration.ofSeconds(20)))
        .pullRequest("fix", "main", OFFER);
  }

  private OffstageException refusal(Reply answer) {
    traffic.reset();
    OffstageException failure =
        catchThrowableOfType(
            OffstageException.class, () -> open("https://host/a/b", Reply.json(200, "[]"), answer));
    assertThat(traffic.count()).isEqualTo(2);
    assertThat(failure.detail()).contains("is pushed");
    return failure;
  }

  @Test
  void findsTheOwnerAndTheNameInEveryFormOfAddress() {
    for (String url :
        List.of(
            "https://host/acme/my.app",
            "https://host:8443/acme/my.app.git/",
            "git@host:acme/my.app.git",
            "ssh://git@host:22/acme/my.app")) {
      assertThat(open(url, Reply.json(200, "[{\"html_url\":\"found\"}]"))).isEqualTo("found");
    }
    assertThat(traffic.log())
        .map(exchange -> exchange.request().target())
        .containsOnly("/api/v3/repos/acme/my.app/pulls?head=acme%3Afix&state=open");
  }

  @Test
  void waitsOutAShortLimit() {
    Reply none = Reply.json(200, "[]");
    Reply limited = Reply.json(403, "{}").withHeader("Retry-After", "0");

    assertThat(
            open(
                "https://host/a/b",
                none,
                limited,
                none,
                Reply.json(201, "{\"html_url\":\"made\"}")))
        .isEqualTo("made");
  }

  @Test
  void doesNotAskAgainDuringALongLimitAndSaysWhenTo() {
    String reset = Long.toString(Instant.now().plusSeconds(3000).getEpochSecond());
    Map<Reply, String> limits =
        Map.of(
            Reply.json(429, "{}").withHeader("Retry-After", "120"), "in 120 s",
            Reply.json(403, "{\"message\":\"You have exceeded a secondary rate limit\"}"),
                "in 60 s",
            Reply.json(403, "{}")
                    .withHeader("X-RateLimit-Remaining", "0")
                    .withHeader("X-RateLimit-Reset", reset),
                "in [23]\\d{3} s");
    limits.forEach(
        (limit, when) -> {
          OffstageException failure = refusal(limit);
          assertThat(failure.code()).isEqualTo(ErrorCode.UPSTREAM_UNAVAILABLE);
          assertThat(failure.detail()).containsPattern(when);
        });
  }

  @Test
  void aRefusalIsFinalAndHasGitHubsWords() {
    OffstageException denied =
        refusal(Reply.json(403, "{\"message\":\"Not accessible by made-up\"}"));
    OffstageException invalid =
        refusal(
            Reply.json(
                422,
                "{\"message\":\"Failed\",\"errors\":[{\"field\":\"base\",\"code\":\"invalid\"}]}"));

    assertThat(List.of(denied.code(), invalid.code())).containsOnly(ErrorCode.UPSTREAM_REJECTED);
    assertThat(denied.detail()).contains("Not accessible").doesNotContain("made-up");
    assertThat(invalid.detail()).contains("base invalid");
  }

  @Test
  void aTokenGoesOnlyWhereItWasMeantTo() {
    Repo elsewhere = new Repo("https://git.example.invalid/a/b", null);
    assertThatThrownBy(() -> GitHub.of(elsewhere, "t", null, Deadline.none()))
        .hasMessageContaining("another GitHub host");
    assertThatThrownBy(
            () -> GitHub.of(elsewhere, "t", "http://git.example.invalid", Deadline.none()))
        .hasMessageContaining("https://");

    Map<String, String> token = Map.of("GITHUB_TOKEN", "t");
    Map<String, String> url = Map.of("GITHUB_API_URL", "theirs");
    assertThat(PushAccess.of(elsewhere, url, token, url).apiUrlOr("ours")).isEqualTo("ours");
    assertThat(
            PushAccess.of(
                    elsewhere,
                    Map.of(),
                    token,
                    Map.of("GIT_TOKEN", "t", "GITHUB_API_URL", "theirs"))
                .apiUrlOr("ours"))
        .isEqualTo("theirs");
    assertThat(PushAccess.of(new Repo("/a/folder", null), Map.of(), token, Map.of()).variables())
        .isEmpty();
  }
}
