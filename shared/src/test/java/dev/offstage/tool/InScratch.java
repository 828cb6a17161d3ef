package dev.offstage.tool;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a sandbox of its own. */
abstract class InScratch {
  Scratch box;

  @BeforeEach
  final void makeSandbox(@TempDir Path root) throws IOException {
    box = new Scratch(root);
  }
}
