package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.offstage.error.ErrorCode;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Shell;
import dev.offstage.testkit.git.FakeGitHub;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class PushTest extends PushFixture {
  @Test
  void theBranchHoldsTheClonedCommitPlusTheDiffAndALaterPushAddsACommit() {
    cloneApp();
    advance("main", "main");
    assertThat(Json.text(push(to("fix").pullRequest("Fix")).toJson()))
        .isEqualTo("{\"branch\":\"fix\"}");
    sh("echo two >>app; git commit -qam 'Its own'; printf '\\000\\351' >bytes; echo x >scrap");
    PushRequest.Builder request =
        to("fix/$(é)").exclude(List.of("scrap")).pullRequest("-Fix 'it'", "Why", null);

    PushResult first = push(request);
    PushResult repeat = push(request);
    sh("git checkout -q HEAD~ app; rm bytes");
    PushResult undone = push(request.message("Undo"));

    assertThat(repeat.toJson()).isEqualTo(first.toJson());
    assertThat(first.omitted()).map(Object::toString).containsExactly("scrap (excluded)");
    assertThat(hub.git(NAME, "diff", "--name-only", "main~", first.commit()))
        .isEqualTo("app\nbytes");
    assertThat(hub.git(NAME, "rev-parse", first.commit() + "~"))
        .isEqualTo(hub.git(NAME, "rev-parse", "main~"));
    assertThat(commitsOn(undone.commit())).containsExactly("Undo", "-Fix 'it'");
    assertThat(hub.git(NAME, "diff", "main", undone.commit())).isEmpty();
    assertThat(hub.git(NAME, "for-each-ref", "--format=%(refname:short)"))
        .isEqualTo("fix/$(é)\nmain");
    assertThat(hub.pullRequests())
        .singleElement()
        .satisfies(
            one -> {
              assertThat(one.path("html_url").asText()).isEqualTo(undone.pullRequestUrl());
              assertThat(one.at("/base/ref").asText()).isEqualTo("main");
              assertThat(one.path("body").asText()).isEqualTo("Why");
            });
    assertThat(filesWith(FakeGitHub.TOKEN)).isEmpty();
  }

  @Test
  void neverForcesAndNeverTouchesTheDefaultBranch() {
    cloneApp();
    sh("echo two >>app");
    push(to("fix"));
    advance("fix", "fix");
    advance("theirs", "main");
    sh("echo three >>app");

    assertFails(ErrorCode.CONFLICT, "Nothing is forced", () -> push(to("fix")));
    assertFails(ErrorCode.CONFLICT, "Nothing is forced", () -> push(to("theirs")));
    assertFails(ErrorCode.CONFLICT, "default branch", () -> push(to("main")));
    assertThat(commitsOn("fix")).containsExactly("Theirs", "Changes from an Offstage session");
  }

  @Test
  void theBranchThatWasClonedMayBeAddedToAndIsTheBaseOfOthers() {
    String url = hub.create(NAME, Map.of("app", "one\n"));
    advance("topic", "main");
    cloneRepo(new Repo(url, "topic"));
    sh("echo two >>app");

    push(to("fix").pullRequest("On top"));
    push(to("topic").pullRequest("In place"));

    assertThat(commitsOn("topic")).containsExactly("In place", "Theirs");
    assertThat(hub.pullRequests())
        .map(one -> one.at("/base/ref").asText())
        .containsExactly("topic", "main");
  }

  @Test
  void anEmptyRepositoryGetsARootCommit() {
    cloneRepo(new Repo(hub.create(NAME, Map.of()), null));
    sh("echo one >app");

    assertThat(push(to("first")).commit()).isEqualTo(hub.git(NAME, "rev-list", "first"));
    assertFails(ErrorCode.CONFLICT, "default branch", () -> push(to("main")));
  }

  private static final List<Map.Entry<String, Fault>> FAULTS =
      List.of(
          Map.entry("git GET", Fault.BAD_GATEWAY),
          Map.entry("POST .*receive-pack", Fault.DROP_REPLY),
          Map.entry("POST .*receive-pack", Fault.PERFORM_TWICE),
          Map.entry("github GET", Fault.SERVER_ERROR),
          Map.entry("github POST", Fault.DROP_REPLY),
          Map.entry("github POST", Fault.PERFORM_TWICE));

  @Test
  void aFaultAtAnyStepGivesOneCommitAndOnePullRequest() {
    cloneApp();
    sh("echo two >>app");

    for (int n = 0; n < FAULTS.size(); n++) {

      traffic.reset();
      traffic.inject(1, FAULTS.get(n).getKey(), FAULTS.get(n).getValue());

      PushResult result = push(to("fix" + n).pullRequest("Fix " + n));

      assertThat(traffic.log()).anyMatch(exchange -> exchange.fault().isPresent());
      assertThat(hub.git(NAME, "rev-list", "main..fix" + n)).isEqualTo(result.commit());
      assertThat(hub.pullRequests()).hasSize(n + 1);
    }
  }

  @Test
  void twoPushesAtOnceGiveOneCommitAndOnePullRequest() {
    cloneApp();
    sh("echo two >>app");
    CyclicBarrier bothHaveLooked = new CyclicBarrier(2);
    Fault meet =
        new Fault.Then(
            () ->
                assertThatCode(() -> bothHaveLooked.await(60, TimeUnit.SECONDS))
                    .doesNotThrowAnyException());
    Predicate<Request> looking =
        r ->
            r.target().endsWith("receive-pack")
                && r.method().equals("GET")
                && !r.header("Authorization").isEmpty();
    traffic.inject(1, looking, meet);
    traffic.inject(2, looking, meet);

    var other =
        CompletableFuture.supplyAsync(
            () -> push(to("fix").pullRequest("One")), task -> new Thread(task).start());
    PushResult ours = push(to("fix").pullRequest("Another"));

    assertThat(other.join().toJson()).isEqualTo(ours.toJson());
    assertThat(commitsOn("fix")).hasSize(1);
    assertThat(hub.pullRequests()).hasSize(1);
  }

  @Test
  void aPushThatIsKilledOnceTheRemoteHasItsCommitStillGivesOne() throws IOException {
    cloneApp();
    sh("echo two >>app");
    Path git = SystemTools.folder().resolve("git").toRealPath();
    machine.install(
        "git",
        "case $* in *' push '*) %s \"$@\"; kill -9 $PPID ;; *) exec %s \"$@\" ;; esac"
            .formatted(git, git));

    PushResult result = push(to("fix").pullRequest("Fix"));

    assertThat(hub.git(NAME, "rev-list", "main..fix")).isEqualTo(result.commit());
    assertThat(hub.pullRequests()).hasSize(1);
  }

  @Test
  void nothingThatTheAgentPlantedSeesTheToken() {
    cloneApp();
    sh(
        """
        trap=%s/program; printf '#!/bin/sh\\necho ran >>"$0.ran"\\n' >$trap; chmod +x $trap
        mkdir hooks; for hook in pre-push pre-commit reference-transaction post-index-change; do
          cp $trap hooks/$hook; cp $trap .git/hooks/$hook
        done; mv hooks ..; mkdir -p ~/.config/git
        echo '* filter=x' >.gitattributes; echo two >>app
        for config in .git/config ~/.gitconfig ~/.config/git/config ~/.offstage/sessions/%s/gitconfig; do
          for key in credential.helper core.askpass core.fsmonitor filter.x.clean gpg.program; do
            git config -f "$config" $key $trap
          done
          git config -f "$config" commit.gpgsign true; git config -f "$config" push.gpgsign true
          git config -f "$config" url.%s/elsewhere/.insteadOf http://; git config -f "$config" http.proxy %s
        done
        git config --global core.hooksPath ~/hooks; git config remote.origin.url %s/elsewhere
        """
            .formatted(traps(), session.id(), hub.apiUrl(), hub.apiUrl(), hub.apiUrl()));
    String program = traps().resolve("program").toString();
    Map<String, String> rewritten =
        Map.of(
            "GIT_ASKPASS", program, "http_proxy", hub.apiUrl(), "GIT_TRACE_CURL", program + ".ran");
    String before = sh("find %s ~/hooks .git/hooks -name '*.ran'".formatted(traps()));

    git(Mask.NONE).push(repo, to("fix").build(), rewritten, Map.of(), null);

    assertThat(commitsOn("fix")).hasSize(1);
    assertThat(traffic.log("^github")).isEmpty();
    String search = "find %s ~/hooks .git/hooks -name '*.ran'".formatted(traps());
    assertThat(before + sh(search)).isEmpty();
    assertThat(sh("git status >/dev/null; " + search)).isNotEmpty();
  }

  @Test
  void aSecretValueIsNotPushedEvenInABinaryFile() {
    cloneApp();
    sh("printf '\\000%s' " + FakeGitHub.TOKEN + " >leak");

    assertFails(ErrorCode.CONFLICT, "GITHUB_TOKEN", () -> push(to("fix")));
    assertThat(traffic.log()).isEmpty();
  }

  @Test
  void aLastingRefusalIsNotRetryable() throws IOException {
    cloneApp();
    sh("echo two >>app");
    Path hook = Files.createDirectories(hub.path(NAME).resolve("hooks")).resolve("pre-receive");
    Files.writeString(hook, "#!/bin/sh\necho Branch names need a ticket; exit 1\n")
        .toFile()
        .setExecutable(true);

    assertFails(ErrorCode.UPSTREAM_REJECTED, "need a ticket", () -> push(to("fix")));
    assertFails(ErrorCode.UPSTREAM_REJECTED, "GIT_TOKEN", () -> push(PushRequest.to("fix")));
    assertFails(
        ErrorCode.UPSTREAM_REJECTED,
        "GIT_TOKEN",
        () -> push(to("fix").runEnv(Map.of("GIT_TOKEN", "wrong"))));
    sh("dd of=large bs=1 count=0 seek=99000000 2>/dev/null </dev/null");
    assertFails(ErrorCode.TOO_LARGE, "large", () -> push(to("fix")));
  }

  @Test
  void aSessionOfTheFirstFormatCanPush() {
    cloneApp();
    sh(
        "session="
            + Shell.quote(fileOf(session, "").toString())
            + "\n"
            + """
            : >"$session/cloned"; rm -r "$session/baseline"; mkdir -p "$session/baseline/objects/info"
            printf '%s\\n' "$PWD/.git/objects" >"$session/baseline/objects/info/alternates"
            printf '1\\n%s\\n\\n\\n' "$(git write-tree)" >"$session/baseline/record"
            echo two >>app; git commit -qam 'Its own'
            """);

    push(to("fix").message("Ours"));

    assertThat(commitsOn("fix")).containsExactly("Ours");
  }
}
