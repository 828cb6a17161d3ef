package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.mask.Mask;
import dev.offstage.testkit.git.FakeGitHub;
import dev.offstage.testkit.http.Traffic;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A session that has cloned a private repository from the stand-in for GitHub. */
abstract class PushFixture extends GitFixture {
  static final String NAME = "acme/app";
  static final Map<String, String> TOKEN = Map.of("GITHUB_TOKEN", FakeGitHub.TOKEN);

  final Traffic traffic = new Traffic();
  FakeGitHub hub;
  Repo repo;

  @BeforeEach
  void startHub() {
    hub = FakeGitHub.start(folder.resolve("hub"), traffic);
  }

  @AfterEach
  void stopHub() {
    hub.close();
  }

  void cloneApp() {
    cloneRepo(new Repo(hub.create(NAME, Map.of("app", "one\n")), null));
  }

  void cloneRepo(Repo source) {
    repo = source;
    session = create("mock", options -> options.cwd(cwd).repo(source));
    session.start("go", TurnOptions.builder().env(TOKEN).build());
    assertThat(errorOf(drain(session))).isNull();
    traffic.reset();
  }

  static PushRequest.Builder to(String branch) {
    return PushRequest.to(branch).runEnv(TOKEN);
  }

  PushResult push(PushRequest.Builder request) {
    return git(Mask.NONE).push(repo, request.build(), Map.of(), Map.of(), hub.apiUrl());
  }

  /** The subjects of the commits that the branch has and main lacks, newest first. */
  List<String> commitsOn(String branch) {
    return hub.git(NAME, "log", "--format=%s", "main.." + branch).lines().toList();
  }

  /** Has someone else put a commit on the branch, which begins at main if it is new. */
  void advance(String branch, String from) {
    String commit = hub.git(NAME, "commit-tree", "-p", from, "-m", "Theirs", from + "^{tree}");
    hub.git(NAME, "update-ref", "refs/heads/" + branch, commit);
  }
}
