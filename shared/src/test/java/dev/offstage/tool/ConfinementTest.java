package dev.offstage.tool;

import static dev.offstage.tool.Scratch.input;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConfinementTest extends InScratch {
  @BeforeEach
  void makeWaysOut() {
    box.sh(
        """
        mkdir ../work-too src flags
        echo hidden >../work-too/private; echo shown >src/file; : >flags/-delete
        ln -s ../work-too out; ln -s out/private link; ln -s loop loop; ln -s src/file inner
        ln -s "$PWD/src" absolute; ln -s .. src/up
        """);
  }

  @Test
  void readAndGrepStayInside() {
    String absolute = box.work + "-too/private";
    for (String path :
        List.of("../work-too/private", absolute, "link", "out/private", "src/up/../x", "loop")) {
      var input = input("path", path, "pattern", "h");
      for (Tool tool : List.of(box.safe().read(), box.safe().grep())) {
        assertThat(tool.call(input)).isEqualTo(ToolResult.block(tool.whyBlocked(input).get()));
      }
    }
    assertThat(box.open().read().call(input("path", "link")).output()).isEqualTo("1: hidden");
  }

  @Test
  void aPathThatEndsUpInsideIsFine() {
    for (String path : List.of("inner", "absolute/file", "../work/inner", box.work + "/inner")) {
      assertThat(box.safe().read().call(input("path", path)).output()).isEqualTo("1: shown");
    }
  }

  @Test
  void soDoTheArgumentsOfAllowedCommands() {
    BashTool bash = box.safe().withAllow(List.of("sort")).bash();
    for (String command :
        List.of(
            "ls ..",
            "echo first; cat link",
            "cat li?k",
            "head o*/*",
            "echo out/*",
            "wc < link",
            "cat \"$PWD\"-too/private",
            "find out/ -type f",
            "find . -newer link",
            "git diff src/file ../work-too/private",
            "git log -- ':!../x'",
            "sort --output=../x src/file",
            "sort -ro../x src/file")) {
      ToolResult result = bash.call(command);

      assertThat(result.blocked()).as(command).isTrue();
      assertThat(result.output())
          .contains("outside the working directory")
          .doesNotContain("hidden");
    }
    assertThat(bash.whyBlocked(input("command", "cat link")))
        .contains(bash.call("cat link").output());
  }

  @Test
  void aGlobReachesNeitherTheParentNorAnOption() {
    assertThat(box.safe().bash().call("cat .*/work-too/private").output()).doesNotContain("hidden");
    assertThat(box.safe().withCwd("work/flags").bash().call("find . *").blocked()).isTrue();
    assertThat(box.safe().withCwd("work/flags").bash().call("ls ./*").output())
        .isEqualTo("./-delete\n");
  }

  @Test
  void ourOwnStateIsOutsideEvenIfCwdHoldsIt() {
    String home = box.sh("mkdir ~/.offstage; echo hidden >~/.offstage/env; printf %s ~");
    Workspace workspace = box.safe().withCwd(home);

    assertThat(workspace.read().call(input("path", ".offstage/env")).blocked()).isTrue();
    assertThat(workspace.bash().call("cat .off*/env").blocked()).isTrue();
    assertThat(workspace.grep().call(input("pattern", "hid")).output()).startsWith("No matches");
  }

  @Test
  void soIsTheStateOfOtherSandboxesWhereverItsFolderIs() {
    String home = box.work.getParent().getParent().toString();
    box.sh(
        "mkdir -p ../../state/index; echo hidden >../../state/index/entry; ln -s state ../../to");
    Workspace workspace = box.safe().withCwd(home);

    assertThat(workspace.read().call(input("path", "state/index/entry")).blocked()).isTrue();
    assertThat(workspace.grep().call(input("pattern", "hid", "path", "to")).blocked()).isTrue();
    assertThat(
            List.of("cat state/index/entry", "cat */*/entry", "head <to/index/entry", "ls state"))
        .allMatch(command -> workspace.bash().call(command).blocked());
    assertThat(workspace.grep().call(input("pattern", "hid")).output())
        .isEqualTo("box/work-too/private:1:hidden");
  }

  @Test
  void aCwdWithinTheStateFolderDoesNotOpenTheSessionsBelowIt() {
    String homes =
        box.sh(
            "mkdir -p ~/.offstage/sessions ~/../other/.offstage/sessions; cd ~/..; echo hidden >other/.offstage/sessions/env; echo shown >file; printf %s \"$PWD\"");
    Workspace workspace = box.safe().withCwd(homes);

    assertThat(workspace.bash().call("cat other/.offstage/sessions/env").blocked()).isTrue();
    assertThat(workspace.bash().call("cat file").output()).isEqualTo("shown\n");
  }

  @Test
  void gitDiffNeverComparesFoldersAsPlainFiles() {
    box.sh("git init -q; mkdir .offstage; echo MY_KEY=hidden >.offstage/env; ln -s work/src ../in");
    BashTool bash = box.safe().bash();

    assertThat(bash.call("git diff -GMY_KEY ../work/src .").blocked()).isTrue();
    for (String way :
        List.of(
            box.work + "/../work/src", box.work.resolveSibling("in").toString(), ".*/work/src")) {
      assertThat(bash.call("git diff -GMY_KEY " + way + " .").output()).doesNotContain("hidden");
    }
    box.sh("rm -rf .git");
    assertThat(bash.call("git diff -GMY_KEY src .").output()).doesNotContain("hidden");
  }
}
