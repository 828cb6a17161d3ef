package dev.offstage.tool;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardedGitTest extends InScratch {
  private static final String EVERYTHING =
      "git status; git status -v; git diff; git diff HEAD~1 --stat; git log -p; git show";

  @BeforeEach
  void makeRepository() {
    box.sh(
        """
        printf '#!/bin/sh\\necho "$*" >>"%s/../ran"\\n' "$PWD" >../program; chmod +x ../program
        git init -q; git checkout -qb main
        echo one >file; echo same >touched; git add .; git commit -qm first
        echo two >file; git commit -qam second
        echo new >file; touch -t 200001010000 touched
        """);
  }

  private String run(String cwd, String command) {
    return box.safe().withCwd(cwd).withAllow(List.of("git show")).bash().call(command).output();
  }

  /** Unguarded, the same command does start the program: that shows the trap was armed. */
  private String runHarmlessly(String cwd, String command) throws IOException {
    var before = box.contents();
    String output = run(cwd, command);
    assertThat(box.contents()).as(output).isEqualTo(before);
    box.open().withCwd(cwd).bash().call(command);
    assertThat(box.work.resolveSibling("ran")).exists();
    return output;
  }

  @Test
  void givesWhatGitWouldGive() {
    box.sh(
        """
        git remote add origin nowhere; git update-ref refs/remotes/origin/main HEAD~1
        git branch -qu origin/main; git tag v1; git pack-refs --all; git worktree add -q ../linked
        echo skip >.git/info/exclude; mkdir src; touch skip src/untracked
        """);
    String command = EVERYTHING + "; git log -g --decorate --oneline";

    for (String cwd : List.of("work", "work/src", "linked")) {
      assertThat(run(cwd, command))
          .isEqualTo(box.open().withCwd(cwd).bash().call(command).output());
    }
  }

  @Test
  void startsNothingThatTheConfigNamesAndLeavesTheIndexAlone() throws IOException {
    box.sh(
        """
        program=${PWD%/*}/program
        for key in core.fsmonitor core.pager pager.log diff.external diff.x.textconv \\
          diff.x.command filter.x.clean gpg.program; do
          git config -f ../included "$key" "$program"
        done
        git config include.path ../../included; git config log.showSignature true
        git config -f ~/.gitconfig filter.x.smudge "$program"
        echo '* diff=x filter=x' >.gitattributes
        mkdir -p .git/hooks; cp "$program" .git/hooks/post-index-change
        """);

    assertThat(runHarmlessly("work", EVERYTHING))
        .contains("-two\n+new")
        .doesNotContain("touched\n\n");
  }

  @Test
  void doesNotCheckASignature() throws IOException {
    box.sh(
        """
        git cat-file commit HEAD | awk '{ print } /^committer/ {
          print "gpgsig -----BEGIN PGP SIGNATURE-----"; print " -----END PGP SIGNATURE-----" }' |
          git hash-object -w -t commit --stdin | xargs git update-ref HEAD
        git config gpg.program "${PWD%/*}/program"; git config log.showSignature true
        """);

    assertThat(runHarmlessly("work", "git log")).contains("second");
  }

  @Test
  void doesNotRunGitInASubmodule() throws IOException {
    box.sh(
        """
        git clone -q . sub; git add sub 2>/dev/null; git commit -qm sub
        printf '[submodule "sub"]\\npath = sub\\nignore = none\\n' >.gitmodules
        git -C sub config core.fsmonitor "${PWD%/*}/program"; git config diff.submodule diff
        """);

    assertThat(runHarmlessly("work", EVERYTHING)).contains("+Subproject commit");
  }

  @Test
  void doesNotFetchAMissingObject() throws IOException {
    box.sh(
        """
        git config remote.origin.url "$PWD"; git config remote.origin.promisor true
        git config remote.origin.uploadpack "${PWD%/*}/program"
        rm -f ".git/objects/$(git rev-parse HEAD~1:file | sed 's|..|&/|')"
        """);

    assertThat(runHarmlessly("work", "git log -p")).contains("fatal");
  }

  @Test
  void doesNotObeyABareRepositoryWithinTheFiles() throws IOException {
    box.sh(
        """
        cp -R .git embedded; mkdir ../private; echo hidden >../private/file
        git config -f embedded/config core.worktree "${PWD%/*}/private"
        git config -f embedded/config core.fsmonitor "${PWD%/*}/program"
        """);

    assertThat(runHarmlessly("work/embedded", EVERYTHING)).doesNotContain("hidden");
  }

  @Test
  void aPolicyThatBuildsOnTheGateKeepsThisProtection() {
    box.sh("git config core.fsmonitor \"${PWD%/*}/program\"");
    BashTool bash = box.safe().bash();

    assertThat(bash.withPolicy(bash.policy()).call("git status -s").output())
        .isEqualTo(" M file\n");
    assertThat(box.work.resolveSibling("ran")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "git grep, git grep -O'touch marker' new",
    "git grep, git grep -nO'touch marker' new",
    "git grep, git grep --open='touch marker' new",
    "git, git grep -O'touch marker' new",
    "git rev-list, git rev-list --output=touched HEAD",
    "git shortlog, git shortlog --output=touched HEAD",
    "git blame, git blame --output=touched file",
    "git log --oneline, git log --oneline --output=touched",
    "git reflog, git reflog --output=touched",
    "git ls-remote, git ls-remote --upload='touch marker' .",
    "find ., find . -name touched -exec rm touched ';'"
  })
  void anAddedCommandThatReadsCannotBeMadeToWriteOrRun(String prefix, String command)
      throws IOException {
    var before = box.contents();

    assertThat(box.safe().withAllow(List.of(prefix)).bash().call(command).blocked()).isTrue();
    assertThat(box.contents()).isEqualTo(before);
    box.open().bash().call(command);
    assertThat(box.contents()).isNotEqualTo(before);
  }

  @Test
  void addedCommandsThatReadStillTakeTheirEverydayOptions() {
    String command =
        "git grep -niE -A1 --heading -e 'ne.' -- file && git rev-list --count HEAD && git shortlog -sn HEAD"
            + " && git blame -s -L1,1 HEAD -- file && git ls-files -mo --exclude-standard"
            + " && git ls-tree -r --name-only HEAD && git cat-file -p HEAD:file && git diff-tree -r --no-commit-id HEAD";

    assertThat(box.safe().withAllow(List.of("git")).bash().call(command))
        .isEqualTo(box.open().bash().call(command))
        .matches(result -> !result.isError());
  }
}
