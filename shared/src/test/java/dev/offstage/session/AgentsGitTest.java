package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.ErrorCode;
import dev.offstage.internal.git.SessionGit;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Permissions;
import dev.offstage.testkit.git.FakeGitHub;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.tool.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Git as an agent meets it, in a private repository and with nobody at a terminal. */
class AgentsGitTest extends PushFixture {
  private static final TurnOptions WITH_TOKEN = TurnOptions.builder().env(TOKEN).build();

  private String command(Session in, String script) {
    in.startCommand("set -e\n" + script, WITH_TOKEN);
    assertThat(errorOf(drain(in))).isNull();
    return String.valueOf(in.status().text()).strip();
  }

  @Test
  void commitsFetchesAndMergesWithoutAPromptOrAnEditor() {
    cloneApp();
    advance("main", "main");

    String said =
        command(
            session,
            """
            echo two >>app; git commit -qam Mine; git commit -q --amend
            git fetch -q; git merge -q --edit origin/main; git log --format=%an -1
            git config user.name Chosen; git commit -q --amend --reset-author; git log --format=%an -1
            """);

    assertThat(said).isEqualTo("Offstage\nChosen");
    assertThat(filesWith(FakeGitHub.TOKEN)).isEmpty();
    Workspace tools = session.workspace().withPermissions(Permissions.ALL);
    assertThat(
            tools
                .bash()
                .call("git config --unset user.name; git commit --amend --reset-author")
                .exitCode())
        .isZero();
  }

  @Test
  void aLocalSandboxCommitsUnderTheUsersOwnName() throws IOException {
    Path home = Files.createDirectory(folder.resolve("user"));
    Files.writeString(
        home.resolve(".gitconfig"), "[user]\nname = O'Né\nemail = me@example.invalid\n");
    String script = Script.load(SessionGit.class, "environment.sh").text();

    ExecResult result =
        machine.exec(
            Command.of(script + "configure_git \"$HOME\"; git var GIT_AUTHOR_IDENT")
                .withEnv("OFFSTAGE_USER_HOME", home.toString()));

    assertThat(result.output()).startsWith("O'Né <me@example.invalid>");
  }

  @Test
  void submodulesAreCheckedOutAndTheTokenGoesToNoOtherHost() {
    Traffic seen = new Traffic();
    try (FakeGitHub other = FakeGitHub.start(folder.resolve("other"), seen)) {
      hub.create("acme/lib", Map.of("lib", "one\n"));
      String commit = hub.git("acme/lib", "rev-parse", "main");
      Map<String, String> modules =
          Map.of(
              "a-foreign",
              other.create("them/lib", Map.of("lib", "one\n")),
              "by ssh",
              "git@127.0.0.1:acme/lib.git",
              "on-disk",
              hub.path("acme/lib").toString(),
              "relative",
              "../lib.git");
      StringBuilder config = new StringBuilder();
      modules.forEach(
          (path, url) ->
              config.append(
                  "[submodule \"%s\"]\npath = %s\nurl = %s\n".formatted(path, path, url)));
      String url = hub.create(NAME, Map.of(".gitmodules", config.toString()));
      modules
          .keySet()
          .forEach(
              path ->
                  hub.git(
                      NAME,
                      "update-index",
                      "--add",
                      "--cacheinfo",
                      "160000," + commit + "," + path));
      hub.git(
          NAME,
          "update-ref",
          "HEAD",
          hub.git(NAME, "commit-tree", "-m", "Modules", hub.git(NAME, "write-tree")));

      cloneRepo(new Repo(url, null));

      assertThat(contents("work")).containsOnlyKeys(".gitmodules", "by ssh/lib", "relative/lib");
      assertThat(notices(drain(session))).last().asString().contains("Some submodules");
      assertThat(seen.log())
          .isNotEmpty()
          .allMatch(exchange -> exchange.request().header("Authorization").isEmpty());
      command(session, "cd relative; echo two >>lib; git commit -qam Inside");
      assertThat(omitted(changes())).containsExactly("relative/lib (submodule)");
      assertFails(ErrorCode.CONFLICT, "its own remote lacks", () -> push(to("fix")));
      assertThat(push(to("fix").exclude(List.of("relative"))).commit()).isNull();
    }
  }

  @Test
  void whatSetupAndGivenFilesChangedStaysOffTheBranch() {
    repo = new Repo(hub.create(NAME, Map.of("app", "1\n2\n3\n4\n5\n6\n")), null);
    session =
        create(
            "mock",
            options ->
                options.cwd(cwd).repo(repo).setup(List.of("echo setup >>app; echo setup >made")));
    session.startCommand(
        "sed -i 1s/1/fix/ app",
        TurnOptions.builder().env(TOKEN).files(List.of(TurnFile.ofText("notes", "given"))).build());
    drain(session);

    session.push(to("fix").build());

    assertThat(hub.git(NAME, "diff", "--numstat", "main", "fix")).isEqualTo("1\t1\tapp");
    sh("echo more >>made");
    assertFails(ErrorCode.CONFLICT, "made", () -> session.push(to("fix").build()));
  }
}
