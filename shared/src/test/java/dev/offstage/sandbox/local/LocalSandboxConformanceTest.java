package dev.offstage.sandbox.local;

import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.SandboxConformance;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class LocalSandboxConformanceTest extends SandboxConformance {
  @TempDir Path folder;

  @Override
  protected Sandbox newSandbox() {
    return LocalSandbox.of(folder.resolve("work"), folder.resolve("state"));
  }
}
