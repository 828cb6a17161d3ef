package dev.offstage.tool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.git.Diffs;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.ExecResult;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DiffsTest extends InScratch {
  private static final String BASELINE = ".offstage/sessions/s/baseline";
  private static final String REPOSITORY =
      "git init -q; echo one >kept; echo '*.log' >.gitignore; git add .; git commit -qm first\n";

  private void recordBaseline(String cwd) {
    assertThat(box.exec(Scratch.recordBaseline(cwd, BASELINE))).isEqualTo(new ExecResult(0, ""));
  }

  private Diff diff(String cwd, int maxBytes) {
    return Diffs.read(box, cwd, BASELINE, maxBytes, Duration.ofSeconds(60));
  }

  private String patch(String cwd) {
    return diff(cwd, 1 << 20).diff();
  }

  /** The patch must turn a copy of the folder as it was into the folder as it is. */
  private String assertRoundTrip(String before, String change) throws IOException {
    box.sh(before + "\ncp -RP . ../copy");
    recordBaseline("work");
    box.sh(change);
    var untouched = box.contents();

    String patch = patch("work");

    assertThat(box.contents()).isEqualTo(untouched);
    box.write(
        "../patch", Json.parse(Json.bytes(new Diff(patch, false).toJson())).get("diff").asText());
    box.sh(
        "cd ../copy; git apply --whitespace=nowarn ../patch; diff -r -x .git -x '*.log' . ../work");
    return patch;
  }

  @Test
  void holdsEveryKindOfChangeSinceTheBaselineAndNoEarlierOne() throws IOException {
    String patch =
        assertRoundTrip(
            REPOSITORY
                + """
                mkdir folder; seq 50 >moved
                for file in gone script becomes-folder folder/x; do echo $file >$file; done
                git add .; git commit -qm second; echo earlier >>kept; echo draft >untracked
                """,
            """
            echo committed >new; git add new; git commit -qm third
            rm -r gone becomes-folder folder; mkdir becomes-folder; echo in >becomes-folder/x
            echo file >folder; mv moved there; chmod +x script; ln -s kept link; : >empty
            printf '\\000\\377' >binary; echo x >noise.log; echo more >>untracked
            echo odd >'é "q" *'; echo untracked >>.gitignore
            """);

    assertThat(patch).contains("new mode 100755", "+more").doesNotContain("earlier", "noise.log");
    assertThat(box.commands).hasSize(2);
  }

  @Test
  void carriesLegacyEncodingsAndCrlfThroughJson() throws IOException {
    String patch =
        assertRoundTrip(
            REPOSITORY + "printf 'caf\\351\\n' >'a [1]'; printf 'a\\r\\n' >dos",
            "echo x >>'a [1]'; printf '\\351\\n' >'é\\'; printf 'b\\r\\n' >>dos");

    assertThat(patch).contains("GIT binary patch", "+b\r\n");
  }

  @Test
  void holdsTheFilesOfARepositoryMadeInside() throws IOException {
    assertThat(
            assertRoundTrip(
                REPOSITORY, "mkdir app; cd app; " + REPOSITORY + "git init -q in; echo x >in/f"))
        .contains("b/app/kept", "b/app/in/f");
  }

  @Test
  void anEmptyFolderNeedsNoRepository() throws IOException {
    assertThat(assertRoundTrip(":", "echo one >file")).contains("+one");
    box.sh(REPOSITORY);
    assertThat(patch("work")).contains("b/file", "b/kept");
  }

  @Test
  void saysSoIfCwdWasNoRepository() {
    box.sh("echo one >file");
    recordBaseline("work");
    box.sh(REPOSITORY);

    assertThatThrownBy(() -> patch("work")).hasMessageContaining("was not a git repository");
  }

  @Test
  void neverTakesHeadForABaseline() {
    box.sh(REPOSITORY + "echo secret >.env");
    assertThat(patch("work")).isEmpty();

    box.sh("mkdir -p ~/.offstage/sessions/s/turns/t; touch ~/.offstage/sessions/s/turns/t/exit");
    assertThatThrownBy(() -> patch("work")).hasMessageContaining("There is no diff yet");
  }

  @Test
  void theFirstBaselineStandsEvenIfTwoAreMadeAtOnce() {
    box.sh(REPOSITORY + "echo draft >untracked");
    var other = CompletableFuture.runAsync(() -> recordBaseline("work"));
    recordBaseline("work");
    other.join();
    box.sh("echo later >>untracked");

    recordBaseline("work");

    assertThat(patch("work")).contains(" draft\n+later");
  }

  @Test
  void neverHoldsOurOwnStateEvenIfItWasCommitted() {
    String home = box.sh("printf %s ~");
    recordBaseline(home);
    box.sh("cd; echo key >.offstage/env; " + REPOSITORY);

    assertThat(patch(home)).contains("b/kept").doesNotContain(".offstage");
  }

  @Test
  void runsNothingFromTheConfigOfTheRepositoryOrASubmodule() {
    box.sh(
        REPOSITORY
            + """
            git clone -q . sub; git add sub 2>/dev/null; echo '* filter=x diff=x' >.gitattributes
            for key in core.fsmonitor filter.x.clean diff.x.textconv diff.external; do
              for folder in . sub; do git -C $folder config $key "touch ${PWD%/*}/ran #"; done
            done
            """);
    recordBaseline("work");
    box.sh("echo two >>kept");

    assertThat(patch("work")).contains("+two");
    assertThat(box.work.resolveSibling("ran")).doesNotExist();
  }

  @Test
  void aPatchPastTheLimitAsJsonIsLeftOut() throws IOException {
    box.sh(REPOSITORY);
    recordBaseline("work");
    box.write("quotes", "\"".repeat(1000));

    assertThat(diff("work", 500)).isEqualTo(new Diff("", true));
    assertThat(diff("work", 1500)).isEqualTo(new Diff("", true));
    assertThat(diff("work", 2500).diff()).contains("\"".repeat(1000));
  }

  @Test
  void needsGit() {
    box.sh("mkdir ../bin; ln -s /bin/sh ../bin/sh");
    box.path = box.work.resolveSibling("bin").toString();

    assertThatThrownBy(() -> patch("work"))
        .hasMessageContaining("needs git")
        .isInstanceOfSatisfying(
            OffstageException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.UNSUPPORTED));
  }
}
