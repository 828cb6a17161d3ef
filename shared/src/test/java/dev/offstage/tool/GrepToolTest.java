package dev.offstage.tool;

import static dev.offstage.tool.Scratch.input;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class GrepToolTest extends InScratch {
  private String grep(Object... input) {
    return box.safe().grep().call(input(input)).output();
  }

  @Test
  void findsMatchesButNotInGitOrNodeModulesOrThroughLinks() throws IOException {
    for (String name : List.of("a b", "src/c", ".git/d", "src/node_modules/e", "../outside/f")) {
      box.write(name, "one\n--two\n");
    }
    box.sh("ln -s ../outside folder-link; ln -s ../outside/f file-link; mkfifo pipe");

    assertThat(grep("pattern", "--t(w|x)o")).isEqualTo("a b:2:--two\nsrc/c:2:--two");
    assertThat(box.commands).hasSize(1);
    assertThat(grep("pattern", "one", "path", "a b")).isEqualTo("a b:1:one");
    assertThat(grep("pattern", "one", "path", "src/node_modules/"))
        .isEqualTo("src/node_modules/e:1:one");
    assertThat(grep("pattern", "three")).isEqualTo("No matches found.");
  }

  @Test
  void givesTheFirst50AndTheTotal() throws IOException {
    box.write("many", "hit\n".repeat(123));

    ToolResult result = box.safe().grep().call(input("pattern", "hit"));

    assertThat(result.output().lines()).hasSize(51).last().asString().contains("50 of 123");
    assertThat(result.truncated()).isTrue();
  }

  @Test
  void aGlobChoosesFiles() throws IOException {
    for (String name : List.of("a.ts", "src/b.tsx", "src/deep/c.ts", "ats")) {
      box.write(name, "x");
    }

    assertThat(grep("pattern", "x", "glob", "*.ts")).isEqualTo("a.ts:1:x\nsrc/deep/c.ts:1:x");
    assertThat(grep("pattern", "x", "glob", "src/**/*.{ts,tsx}"))
        .isEqualTo("src/b.tsx:1:x\nsrc/deep/c.ts:1:x");
    assertThat(grep("pattern", "x", "glob", "[!a].ts?")).isEqualTo("src/b.tsx:1:x");
    assertThatThrownBy(() -> grep("pattern", "x", "glob", "!*.ts"))
        .hasMessageContaining("cannot leave files out");
  }

  @Test
  void searchesTextInAnyEncodingAndSkipsBinaryFiles() throws IOException {
    box.write("bom", "\uFEFFport 1\r\n");
    box.write("latin", "port 2\nété\n".getBytes(ISO_8859_1));
    box.write("utf16", "\uFEFFport 3\r\n".getBytes(UTF_16LE));
    box.write("binary", "\0\nport 4\n");

    assertThat(grep("pattern", "^port \\d$").lines())
        .containsExactly("bom:1:port 1", "latin:1:port 2", "utf16:1:port 3");
  }

  @Test
  void cutsALongLine() throws IOException {
    box.write("wide", "hit" + "x".repeat(1_000_000));

    assertThat(grep("pattern", "hit")).hasSizeLessThan(600).endsWith("[line cut]");
  }

  @Test
  void searchesAVeryLargeFile() throws IOException {
    box.write("large", ("x".repeat(1023) + "\n").repeat(66_000) + "needle\n");

    assertThat(grep("pattern", "needle")).isEqualTo("large:66001:needle");
  }

  @Test
  void saysWhatIsWrongWithAPatternOrAPath() {
    assertThat(grep("pattern", "(?i)a")).contains("invalid regular expression");
    assertThat(grep("pattern", "(?:a)\\(?[(?]")).isEqualTo("No matches found.");
    assertThat(grep("pattern", "a(")).contains("invalid regular expression");
    assertThat(grep("pattern", "a", "path", "gone")).contains("no such file");
    assertThat(box.open().grep().call(input("pattern", "a", "path", "/dev/zero")).isError())
        .isTrue();
  }
}
