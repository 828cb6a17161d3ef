package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a patch cannot hold is named, and the rest of it still applies. */
class OmittedChangesTest extends GitFixture {
  @Test
  void aFileThatWasIgnoredIsNeverNewAndIsNamedOnlyIfItChanged() {
    begin(
        REPOSITORY
            + "git init -q logs/repo.log; for file in same.log edited.log gone.log logs/old.log logs/repo.log/file in-the-way.log; do echo secret >$file; done");

    Changes changes =
        after(
            """
            echo '*.tmp' >.gitignore; echo more >>edited.log; rm gone.log in-the-way.log logs/repo.log/file
            echo fresh >logs/new.log; mkdir in-the-way.log; echo x >in-the-way.log/file
            """);

    assertThat(filesIn(changes)).containsExactly(".gitignore", "logs/new.log");
    assertThat(omitted(changes))
        .containsExactlyInAnyOrder(
            "edited.log (ignored_before)",
            "gone.log (ignored_before)",
            "logs/repo.log/file (ignored_before)",
            "in-the-way.log (ignored_before)",
            "in-the-way.log/file (ignored_before)");
  }

  @Test
  void aFileInPlaceOfAFolderThatNoPatchCanEmptyIsNamed() {
    begin(
        REPOSITORY
            + "mkdir -p plain '\"deep\"/empty' nested; echo old >nested/f; git add .; git init -q nested");

    Changes changes =
        after("for name in plain '\"deep\"' nested; do rm -rf $name; echo x >$name; done");

    assertThat(filesIn(changes)).containsExactly("nested/f", "plain");
    assertThat(omitted(changes))
        .containsExactlyInAnyOrder("\"deep\" (ignored_before)", "nested (ignored_before)");
  }

  @Test
  void aWorktreeIsNoPartOfThePatch() {
    begin(REPOSITORY + "git worktree add -q quiet; git worktree add -q used");

    Changes changes =
        after("git worktree add -q .claude/worktrees/new; echo x >>used/kept; echo two >>kept");

    assertThat(filesIn(changes)).containsExactly("kept");
    assertThat(omitted(changes))
        .containsExactlyInAnyOrder(".claude/worktrees/new (worktree)", "used/kept (worktree)");
  }

  @Test
  void aSubmodulesFilesAreNamedAndItsCommitIsInThePatch() {
    String add = "git -c protocol.file.allow=always submodule -q add ../lib ";
    begin(
        "(mkdir ../lib; cd ../lib; "
            + REPOSITORY
            + "echo x >a.txt; git add .; git commit -qm txt)\n"
            + (REPOSITORY + "echo '*.txt' >>.gitignore\n")
            + (add + "edited; " + add + "moved; " + add + "quiet; echo earlier >>quiet/kept"));

    Changes changes =
        after(
            "echo x >>edited/a.txt; echo x >edited/new; rm edited/kept; touch quiet/kept\n"
                + ("git -C moved commit -q --allow-empty -m on; " + add + "added"));

    assertThat(filesIn(changes)).containsExactly(".gitmodules", "added", "moved");
    assertThat(omitted(changes))
        .containsExactlyInAnyOrder(
            "added (submodule)",
            "edited/a.txt (submodule)",
            "edited/kept (submodule)",
            "edited/new (submodule)");
  }

  @Test
  void aFileOfLfsIsNamedOnlyIfItsContentChangedWhateverTheIndexKnew() {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(":"))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "git-lfs"))),
        "git-lfs is not installed");
    // Git trusts its index for the old files, and has to read the stale ones.
    begin(
        REPOSITORY
            + """
            echo '*.dat filter=lfs diff=lfs merge=lfs -text' >.gitattributes
            printf '#!/bin/sh\\nexec /usr/bin/env PATH=%s git-lfs "$@"\\n' >../lfs; chmod +x ../lfs
            git config filter.lfs.process '"$HOME/lfs" filter-process'
            for file in old-touched old-edited stale-touched stale-edited; do echo $file >$file.dat; done
            touch -t 200001010000 *.dat; git add .; git commit -qm lfs; touch stale-*.dat
            git show HEAD:old-edited.dat | grep -q '^oid sha256:'
            """
                .formatted(Shell.quote(System.getenv("PATH")).replace("'", "")));

    Changes changes =
        after("touch *-touched.dat; echo x | tee -a *-edited.dat new.dat kept >/dev/null");

    assertThat(filesIn(changes)).containsExactly("kept");
    assertThat(omitted(changes))
        .containsExactlyInAnyOrder(
            "new.dat (lfs)", "old-edited.dat (lfs)", "stale-edited.dat (lfs)");
  }

  @Test
  void whatCannotBeReadOrNamedIsNamed() {
    begin(REPOSITORY + "mkdir shut; echo x >shut/tracked; echo x >locked");

    Changes changes =
        after(
            """
            echo two | tee -a kept locked "$(printf 'new\\t"locked"')" >/dev/null; chmod 0 locked new* shut
            mkdir .GIT; echo x >.GIT/file; ln -s "$(printf 'caf\\351')" link; mkfifo pipe
            """);
    sh("chmod 700 shut");

    assertThat(filesIn(changes)).containsExactly("kept");
    assertThat(omitted(changes))
        .containsExactlyInAnyOrder(
            "locked (unreadable)",
            "new\t\"locked\" (unreadable)",
            "shut (unreadable)",
            "shut/tracked (unreadable)",
            ".GIT/file (unnameable)",
            "link (unnameable)");
  }

  @Test
  void largestNamesTheCauseAndExcludeGetsTheFix() {
    begin(REPOSITORY);
    sh(
        "echo fix >>kept; mkdir -p node_modules/a; for n in $(seq 150); do seq 20 >node_modules/a/$n; done");

    Changes whole = git(Mask.NONE).changes(List.of(), 25_000);
    Changes hopeless = git(Mask.NONE).changes(List.of(), 5000);

    for (Changes changes : List.of(whole, hopeless)) {
      assertThat(changes.truncated()).isTrue();
      assertThat(changes.diff()).isEmpty();
      assertThat(changes.largest().get(0).path()).isEqualTo("node_modules");
      assertThat(changes.largest().get(0).bytes()).isBetween(20_000L, 40_000L);
    }
    for (String glob : List.of("node_modules", "./node_modules/**", "[0-9]*")) {
      Changes fix = git(Mask.NONE).changes(List.of("#none", glob), 5000);
      assertThat(filesIn(fix)).containsExactly("kept");
      assertThat(omitted(fix)).containsExactly("node_modules/a (excluded)");
    }
  }

  @Test
  void aPatchPastTheLimitOnlyAsJsonIsTruncatedToo() {
    begin(REPOSITORY);
    sh("printf %s '" + "\"".repeat(1000) + "' >quotes");

    assertThat(git(Mask.NONE).changes(List.of(), 1500).largest())
        .map(Changes.Size::path)
        .containsExactly("quotes");
    assertThat(git(Mask.NONE).changes(List.of(), 2500).diff()).contains("\"".repeat(1000));
  }

  @Test
  void aLargeFileIsKnownByItsHashAlone() {
    sh(REPOSITORY + "dd of=large bs=1 count=0 seek=33554433 2>/dev/null </dev/null");
    session = create("mock", options -> options.cwd(cwd));
    String baseline = Shell.quote(fileOf(session, "baseline").toString());

    assertThat(sh("find " + baseline + " -type f -size +20k -o -name 'scratch*'")).isEmpty();
    assertThat(omitted(changes())).isEmpty();

    sh("echo x >>large");
    assertThat(omitted(changes())).containsExactly("large (too_large)");
    sh("dd of=another bs=1 count=0 seek=9000000000 2>/dev/null </dev/null");
    assertThat(changes().largest().get(0).bytes()).isGreaterThan(9_000_000_000L);
    assertThat(sh("find " + baseline + " -name 'scratch*'")).isEmpty();
  }
}
