package dev.offstage.tool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkspaceTest extends InScratch {
  @Test
  void theFileToolsTakePlainArguments() {
    Workspace workspace = box.open();

    workspace.writeFile("src/a.txt", "one\ntwo\ntwo\n");
    workspace.writeFile("src/b.md", "three\n");
    assertThat(workspace.editFile("src/a.txt", "two", "2").isError()).isTrue();
    workspace.editFile("src/a.txt", "two", "three", true);

    assertThat(workspace.readFile("src/a.txt").output()).isEqualTo("1: one\n2: three\n3: three");
    assertThat(workspace.readFile("src/a.txt", 3, 1).output()).isEqualTo("3: three");
    assertThat(workspace.search("one").output()).isEqualTo("src/a.txt:1:one");
    assertThat(workspace.search("three", "src", "*.md").output()).isEqualTo("src/b.md:1:three");
    assertThat(box.safe().writeFile("c", "").blocked()).isTrue();
  }

  @Test
  void aNullArgumentIsRefusedByName() {
    assertThatThrownBy(() -> box.safe().readFile(null)).hasMessageContaining("path");
    assertThatThrownBy(() -> box.safe().withCwd(null)).hasMessageContaining("cwd must");
    assertThatThrownBy(() -> box.safe().read().call(null)).hasMessageContaining("input must");
  }

  @Test
  void theAllowlistCanBeNarrowedAndItsProgramsKeepTheirRules() {
    BashTool bash = box.safe().withAllowOnly(List.of("pwd", "find .")).bash();

    assertThat(List.of("pwd", "find . -name x")).noneMatch(command -> bash.call(command).isError());
    assertThat(List.of("ls", "pwd | cat", "find . -delete"))
        .allMatch(command -> bash.call(command).blocked());
    assertThat(bash.description()).endsWith(": pwd, find ..");
    assertThat(box.safe().withAllowOnly(List.of()).bash().call("ls").output())
        .endsWith("No command runs without approval.");
  }

  @Test
  void anExecutorCanSeeTheCommandAsItWasWritten() {
    List<String> seen = new ArrayList<>();
    BashTool bash =
        box.safe()
            .bash()
            .withExecutor(
                (text, command) -> {
                  seen.add(text);
                  return box.exec(command);
                });

    assertThat(bash.call("echo  hi | wc -l").output().strip()).isEqualTo("1");
    bash.call("rm x");
    assertThat(seen).containsExactly("echo  hi | wc -l");
  }

  @Test
  void aFilterSeesOutputBeforeItsLinesAreCutAndSeesRefusals() throws IOException {
    box.write(
        "file", "x".repeat(1990) + "a-made-up-value\n" + "y".repeat(485) + "a-made-up-value\n");
    Workspace workspace = box.safe().withOutputFilter(text -> text.replace("a-made-up-value", "?"));

    assertThat(
            List.of(
                workspace.readFile("file"),
                workspace.search("^y"),
                workspace.bash().call("cat file"),
                workspace.bash().call("rm a-made-up-value"),
                workspace.writeFile("a-made-up-value", "")))
        .allSatisfy(result -> assertThat(result.output()).contains("?").doesNotContain("a-made"));
  }
}
