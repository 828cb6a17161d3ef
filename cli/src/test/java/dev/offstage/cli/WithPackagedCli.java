package dev.offstage.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test its own copy of the jar, and its own state. */
abstract class WithPackagedCli {
  PackagedCli cli;

  @BeforeEach
  void copyTheJar(@TempDir Path scratch) throws IOException {
    cli = new PackagedCli(scratch);
  }
}
