package dev.offstage.internal.builtin.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Gives each test a {@link Stage} of its own, and clears it away. */
@Execution(ExecutionMode.CONCURRENT)
@Timeout(240)
abstract class OnStage {
  @TempDir Path folder;
  Stage stage;

  void open(Stage.BackEnd backEnd) throws IOException {
    stage = new Stage(backEnd, folder);
  }

  void openLocal() throws IOException {
    open(Stage.BackEnd.LOCAL);
  }

  Path write(String name, String text) throws IOException {
    Path file = stage.cwd.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  @AfterEach
  void closeStage() {
    stage.close();
  }
}
