package dev.offstage.tool;

import static dev.offstage.tool.Scratch.input;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.sandbox.Permissions;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class WriteAndEditTest extends InScratch {
  private ToolResult edit(String path, String before, String after, boolean all) {
    return box.open()
        .edit()
        .call(input("path", path, "old_string", before, "new_string", after, "replace_all", all));
  }

  @Test
  void writesTheLargestContentExactlyInOneRequest() {
    String content = "'$(é)\\\n".repeat(WriteTool.MAX_BYTES / 8);

    ToolResult result = box.open().write().call(input("path", "-new/a b", "content", content));

    assertThat(result.output()).isEqualTo("Wrote 524288 bytes to -new/a b.");
    assertThat(box.work.resolve("-new/a b")).hasBinaryContent(content.getBytes(UTF_8));
    assertThat(box.commands).hasSize(1);
  }

  @Test
  void keepsAFilesModeAndRefusesAFolderOrAPipe() {
    box.sh("echo old >run; chmod +x run; mkdir folder; mkfifo pipe");
    Tool write = box.open().write();

    write.call(input("path", "run", "content", ""));

    assertThat(box.work.resolve("run")).isExecutable().isEmptyFile();
    assertThat(List.of("folder", "pipe", "run/below"))
        .allMatch(path -> write.call(input("path", path, "content", "x")).isError());
  }

  @Test
  void bothNeedApproval() {
    var input = input("path", "a", "content", "x", "old_string", "x", "new_string", "y");
    Workspace asking = box.safe().withPermissions(Permissions.ASK);

    for (Tool tool : List.of(asking.write(), asking.edit())) {
      assertThat(tool.call(input)).isEqualTo(ToolResult.block(tool.whyBlocked(input).get()));
    }
    assertThat(box.open().write().whyBlocked(input)).isEmpty();
    assertThat(box.commands).isEmpty();
  }

  @Test
  void editsOnlyTextThatIsThereOnceUnlessToldOtherwise() throws IOException {
    box.write("f", "a.a a.a axa");

    assertThat(edit("f", "b", "c", false).output()).contains("is not in it");
    assertThat(edit("f", "a.a", "c", false).output()).contains("occurs 2 times");
    assertThat(edit("f", "a.a", "$1", true).output()).isEqualTo("Replaced 2 occurrences in f.");
    assertThat(box.work.resolve("f")).hasContent("$1 $1 axa");
  }

  @Test
  void anEditKeepsTheEncodingAndTheLineEndings() throws IOException {
    for (var charset : List.of(UTF_8, UTF_16, ISO_8859_1)) {
      box.write("f", "é\r\none\r\ntwo\r\n".getBytes(charset));

      edit("f", "one\ntwo", "1\n2", false);

      assertThat(box.work.resolve("f")).hasBinaryContent("é\r\n1\r\n2\r\n".getBytes(charset));
    }
  }

  @Test
  void refusesAnEditThatWouldLoseSomething() throws IOException {
    box.write("large", "a" + "b".repeat(WriteTool.MAX_BYTES));
    box.write("binary", "a\0");
    box.write("latin", "aé".getBytes(ISO_8859_1));
    box.write("growing", "a".repeat(300_000));
    var before = box.contents();

    assertThat(List.of("large", "binary", "latin", "growing"))
        .allMatch(name -> edit(name, "a", "世", true).isError());
    assertThat(box.contents()).isEqualTo(before);
  }
}
