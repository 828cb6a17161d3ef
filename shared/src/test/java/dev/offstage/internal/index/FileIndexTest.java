package dev.offstage.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileIndexTest extends SessionIndexConformance {
  @TempDir Path home;

  @Override
  SessionIndex index() {
    return new FileIndex(home.resolve("index"));
  }

  @Test
  void anEntryHoldsAVersionAndTheTwoIds() throws IOException {
    index().putIfAbsent("a", "b", NONE);

    assertThat(entries().get(0))
        .hasContent("{\"version\":1,\"sessionId\":\"a\",\"sandboxId\":\"b\"}");
  }

  @Test
  void fileNamesDifferInMoreThanCase() throws IOException {
    index().putIfAbsent("Ab", "x", NONE);
    index().putIfAbsent("aB", "x", NONE);

    assertThat(entries())
        .map(file -> file.toString().toLowerCase(Locale.ROOT))
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{\"version\":1,\"sess",
        "[]",
        "{\"version\":1,\"sessionId\":\"a\",\"sandboxId\":7}",
        "{\"version\":1,\"sessionId\":\"other\",\"sandboxId\":\"b\"}",
        "{\"version\":2,\"sessionId\":\"a\",\"sandboxId\":\"b\"}"
      })
  void anUnreadableEntryIsNamedAndNeverOverwritten(String content) throws IOException {
    index().putIfAbsent("a", "b", NONE);
    Path entry = Files.writeString(entries().get(0), content);

    assertThatThrownBy(() -> index().putIfAbsent("a", "c", NONE))
        .hasFieldOrPropertyWithValue("code", ErrorCode.SESSION_CORRUPT)
        .hasMessageContaining(entry.toString());
    assertThat(entry).hasContent(content);
  }

  @Test
  void anIdCannotNameAFileOutsideTheFolder() {
    assertThatThrownBy(() -> index().find("../a", NONE))
        .hasFieldOrPropertyWithValue("code", ErrorCode.INVALID_REQUEST);
  }

  @Test
  void aFolderThatCannotBeMadeSaysWhatToSet() throws IOException {
    Files.createFile(home.resolve("index"));

    assertThatThrownBy(() -> index().putIfAbsent("a", "b", NONE))
        .hasMessageContaining("OFFSTAGE_HOME");
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("index"))) {
      return files.filter(file -> file.toString().endsWith(".json")).toList();
    }
  }
}
