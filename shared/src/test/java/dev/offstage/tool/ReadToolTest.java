package dev.offstage.tool;

import static dev.offstage.tool.Scratch.input;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReadToolTest extends InScratch {
  private ToolResult read(Object... input) {
    return box.safe().read().call(input(input));
  }

  @Test
  void numbersLinesFromOneInOneRequest() throws IOException {
    box.write("-n", "one\n\nthree");

    assertThat(Json.text(read("path", "-n", "limit", null).toJson()))
        .isEqualTo("{\"output\":\"1: one\\n2: \\n3: three\"}");
    assertThat(box.commands).hasSize(1);
  }

  @Test
  void showsAtMost500LinesAndSaysWhereToGoOn() throws IOException {
    box.write("long", "x\n".repeat(501));

    ToolResult first = read("path", "long", "limit", 9999);

    assertThat(first.output().lines()).hasSize(501).last().asString().contains("offset 501");
    assertThat(first.truncated()).isTrue();
    assertThat(read("path", "long", "offset", 2).truncated()).isFalse();
    assertThat(read("path", "long", "offset", 7, "limit", 1).output()).startsWith("7: x\n[");
    assertThat(read("path", "long", "offset", 502).output()).contains("ends before line 502");
  }

  @Test
  void hidesByteOrderMarksAndCarriageReturns() throws IOException {
    box.write("bom", "\uFEFFa\r\nb\r\n");
    box.write("little", "\uFEFFa\r\nb\r\n".getBytes(UTF_16LE));
    box.write("big", "a\nb".getBytes(UTF_16));

    assertThat(Stream.of("bom", "little", "big").map(name -> read("path", name).output()))
        .containsOnly("1: a\n2: b");
  }

  @Test
  void saysWhyThereIsNoText() {
    box.sh("printf 'a\\000b' >binary; mkdir folder; mkfifo pipe; : >empty");

    Map.of("binary", "binary file", "folder", "directory", "pipe", "pipe", "gone", "no such file")
        .forEach(
            (name, words) -> {
              ToolResult result = read("path", name);
              assertThat(result.output()).startsWith("Cannot read").contains(words);
              assertThat(result.exitCode()).isEqualTo(1);
            });
    assertThat(read("path", "empty")).isEqualTo(ToolResult.of("(empty file)", false));
    assertThat(box.open().read().call(input("path", "/dev/zero")).output()).contains("device");
  }

  @Test
  void anEndlessLineCostsOneSmallReply() throws IOException {
    box.write("huge", "é".repeat(9000));
    try (RandomAccessFile file = new RandomAccessFile(box.work.resolve("huge").toFile(), "rw")) {
      file.setLength(1L << 30);
    }

    ToolResult result = read("path", "huge");

    assertThat(result.output()).startsWith("1: " + "é".repeat(2000) + " [line cut]\n");
    assertThat(result.truncated()).isTrue();
    assertThat(box.exec(box.commands.get(0)).output().length()).isLessThan(200_000);
  }

  @Test
  void longLinesEndThePageEarlyAndNoneIsLost() throws IOException {
    box.write("wide", ("w".repeat(1999) + "\n").repeat(80));

    List<String> page = read("path", "wide").output().lines().toList();

    assertThat(page.subList(0, page.size() - 1)).allMatch(line -> line.matches("\\d+: w{1999}"));
    assertThat(page.get(page.size() - 1)).contains("offset " + page.size());
  }

  @Test
  void refusesBadInputByName() {
    assertThatThrownBy(() -> read()).hasMessage("path is required.");
    assertThatThrownBy(() -> read("path", 7)).hasMessage("path must be a string.");
    assertThatThrownBy(() -> read("path", "a\0")).hasMessageContaining("path must not hold a NUL");
    assertThatThrownBy(() -> read("path", "a", "offset", 0)).hasMessageStartingWith("offset must");
    assertThatThrownBy(() -> read("path", "a", "limit", "2")).hasMessageStartingWith("limit must");
    assertThatThrownBy(() -> read("path", "a".repeat(5000)))
        .isInstanceOfSatisfying(
            OffstageException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.TOO_LARGE));
    assertThat(box.commands).isEmpty();
  }
}
