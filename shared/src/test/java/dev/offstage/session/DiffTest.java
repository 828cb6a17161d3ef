package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.Offstage;
import dev.offstage.error.ErrorCode;
import dev.offstage.internal.git.SessionGit;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Shell;
import dev.offstage.sandbox.local.LocalSandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DiffTest extends GitFixture {
  @Test
  void holdsEveryKindOfChangeSinceTheBaselineAndNoEarlierOne() {
    begin(
        REPOSITORY
            + """
            mkdir folder; seq 50 >moved
            for file in gone script becomes-folder folder/x assumed; do echo $file >$file; done
            git add .; git commit -qm second; echo earlier >>kept; echo draft >untracked
            git update-index --assume-unchanged assumed; git update-index --split-index
            """);
    sh(
        """
        echo committed >new; echo forced >forced.log; git add -f new forced.log; git commit -qm third
        rm -r gone becomes-folder folder; mkdir becomes-folder; echo in >becomes-folder/x
        echo file >folder; mv moved there; chmod +x script; ln -s kept link; : >empty
        printf '\\000\\377' >binary; echo x >noise.log; echo more >>untracked; echo more >>assumed
        echo odd >'é "q" *'; echo untracked >>.gitignore
        """);
    Map<String, String> repository = contents("work/.git");
    int requests = machine.requests.get();

    Changes changes = changes();

    assertThat(machine.requests.get() - requests).isOne();
    assertThat(contents("work/.git")).isEqualTo(repository);
    apply(changes);
    assertThat(differences()).containsExactly("noise.log");
    assertThat(changes.diff()).contains("rename to there").doesNotContain("earlier");
    assertThat(changes.toJson().fieldNames()).toIterable().containsExactly("diff");
  }

  @Test
  void carriesLegacyEncodingsAndCrlfThroughJson() {
    begin(REPOSITORY + "printf 'caf\\351\\n' >'a [1]'; printf 'a\\r\\n' >dos");

    Changes changes = after("echo x >>'a [1]'; printf '\\351\\n' >'é\\'; printf 'b\\r\\n' >>dos");

    assertThat(differences()).isEmpty();
    assertThat(changes.diff()).contains("GIT binary patch", "+b\r\n");
  }

  @Test
  void holdsTheFilesOfRepositoriesInside() {
    begin(REPOSITORY + "git init -q bare; git init -q old; echo x >old/f; echo x >was-file");

    after(
        "echo y >bare/f; echo y >>old/f; rm was-file; git init -q was-file; echo z >was-file/f\n"
            + ("mkdir app; cd app; " + REPOSITORY + "git init -q in; echo x >in/f"));

    assertThat(differences()).isEmpty();
  }

  @Test
  void anEmptyFolderNeedsNoRepository() {
    begin(":");
    assertThat(after("echo one >file").diff()).contains("+one");
    sh(REPOSITORY);
    assertThat(filesIn(changes())).containsExactly(".gitignore", "file", "kept");
  }

  @Test
  void saysSoIfCwdWasNoRepository() {
    begin("echo one >file");
    sh(REPOSITORY);

    assertFails(ErrorCode.UNSUPPORTED, "was not a git repository", this::changes);
  }

  @Test
  void outlastsTheRepositoryAndCoversItFromAFolderInside() {
    cwd = "work/src";
    begin(REPOSITORY + "git gc -q; mkdir src");

    assertThat(after("rm -rf .git; echo two >>kept; echo x >src/new").diff())
        .contains(" one\n+two", "b/src/new");
  }

  @Test
  void aTurnThatFailsBeforeItsAgentNeverMakesOldFilesLookNew() {
    sh(REPOSITORY + "echo secret >.env");
    session = create("mock", options -> options.cwd(cwd));
    sh("rm -r " + Shell.quote(fileOf(session, "baseline").toString()));
    assertThat(changes().diff()).isEmpty();

    run(session, "go");
    sh("rm -r " + Shell.quote(fileOf(session, "baseline").toString()));

    assertFails(ErrorCode.CONFLICT, "no diff yet", this::changes);
  }

  @Test
  void theFirstBaselineStandsEvenIfTwoAreMadeAtOnce() {
    begin(REPOSITORY + "echo draft >untracked");
    String baseline = Shell.quote(fileOf(session, "baseline").toString());
    String record = baselineScript() + "record_baseline " + baseline;
    sh("rm -r " + baseline + "\n" + record + " & record_baseline " + baseline + "; wait $!");

    assertThat(after("echo later >>untracked\n" + record).diff()).contains(" draft\n+later");
  }

  @Test
  void filesThatATurnWasGivenCountOnlyOnceTheyChange() {
    cwd = "work/in";
    begin(REPOSITORY + "mkdir in; echo old >in/replaced");
    sh(
        baselineScript()
            + "cd in; mkdir deep; for file in replaced 'deep/\"é\"' edited; do echo given >\"$file\"; done\n"
            + "note_given_files %s replaced 'deep/\"é\"' edited"
                .formatted(Shell.quote(fileOf(session, "baseline").toString())));
    assertThat(Json.text(changes().toJson())).isEqualTo("{\"diff\":\"\"}");

    assertThat(filesIn(after("echo more >>in/edited"))).containsExactly("in/edited");
  }

  @Test
  void neverHoldsOurOwnStateEvenIfItWasCommitted() {
    cwd = ".";
    begin("cd; mkdir -p .offstage; echo key >.offstage/env; " + REPOSITORY + "cd work");
    sh("cd; echo other >>.offstage/env; echo two >>kept; rm -rf copy; git add .");

    assertThat(filesIn(changes())).containsExactly("kept");
  }

  @Test
  void leavesOutTheStateOfOtherLocalSandboxes() {
    Path state = machine.home.resolve("project/any name");
    LocalSandbox local = LocalSandbox.of(machine.home.resolve("project"), state);
    local.exec("git init -q");
    Session first =
        Offstage.createSession("mock", SessionOptions.builder().sandbox(local).cwd(".").build());

    local.exec(
        "mkdir -p 'any name/sandboxes'; echo key >'any name/sandboxes/context.json'; echo x >new");

    assertThat(first.diff().diff()).contains("b/new").doesNotContain("any name");
  }

  @Test
  void runsNothingFromTheConfigOfTheRepositoryOrASubmodule() {
    begin(
        REPOSITORY
            + """
            git clone -q . sub; git add sub 2>/dev/null; echo '* filter=x diff=x' >.gitattributes
            for key in core.fsmonitor filter.x.clean diff.x.textconv diff.external; do
              for folder in . sub; do git -C $folder config $key 'touch %s/ran #'; done
            done
            """
                .formatted(traps()));
    sh("echo two >>kept; echo two >>sub/kept");

    assertThat(changes().diff()).contains("+two");
    assertThat(traps()).isEmptyDirectory();
    sh("git status");
    assertThat(traps().resolve("ran")).exists();
  }

  @Test
  void aBaselineOfTheFirstFormatStillGivesADiff() {
    begin(
        REPOSITORY
            + "echo secret >old.log; git clone -q . sub; git add sub 2>/dev/null; mkdir src; echo draft | tee untracked >src/file");
    sh(
        "baseline="
            + Shell.quote(fileOf(session, "baseline").toString())
            + "\n"
            + """
            rm -r "$baseline"; mkdir -p "$baseline/objects/info"; cp .git/index ../index
            printf '%s\\n' "$PWD/.git/objects" >"$baseline/objects/info/alternates"
            export GIT_OBJECT_DIRECTORY="$baseline/objects" GIT_INDEX_FILE="$HOME/index"
            git add untracked src; printf '1\\n%s\\n\\n\\n' "$(git write-tree)" >"$baseline/record"
            """);

    Changes changes = after("echo more >>untracked; : >.gitignore; mv src new; echo x >>sub/kept");

    assertThat(filesIn(changes)).containsExactly(".gitignore", "new/file", "untracked");
    assertThat(omitted(changes)).containsExactly("sub/kept (submodule)");
    assertThat(changes().toJson()).isEqualTo(changes.toJson());
  }

  @Test
  void namesTheSecretValuesThatItHolds() {
    begin(REPOSITORY);
    sh("echo made-up-value-one >leak");
    Mask mask =
        Mask.NONE.with(
            Map.of("A_KEY", "made-up-value-one", "B_KEY", "made-up-value-two"), Set.of());

    assertThat(git(mask).changes(List.of(), 1000).secrets()).containsExactly("A_KEY");
  }

  @Test
  void manyFilesToReadGiveANoticeAndTakeLittleRoom() {
    machine.install("claude", FAKE_CLAUDE + "init; result");
    session = claude(options -> options.cwd(cwd));
    sh("rm -r " + Shell.quote(fileOf(session, "baseline").toString()));
    sh(
        REPOSITORY
            + "mkdir many; seq 5001 | awk '{ file = \"many/\" $0; print >file; close(file) }'");

    assertThat(notices(run(session, "go"))).singleElement().asString().contains("5001 files");
    sh("echo more >>many/5001");
    assertThat(changes().diff()).endsWith(" 5001\n+more\n");
    assertThat(contents(Jobs.ROOT)).hasSizeLessThan(100);
  }

  @Test
  void needsGit() throws IOException {
    begin(REPOSITORY);
    Files.delete(folder.resolve("tools/git"));

    assertFails(ErrorCode.UNSUPPORTED, "needs git", this::changes);
  }

  private static String baselineScript() {
    return Script.load(SessionGit.class, "baseline.sh").text();
  }
}
