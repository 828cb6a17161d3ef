package dev.offstage.sandbox;

import dev.offstage.sandbox.local.LocalSandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** Someone else's back end: the five abstract methods, and every default. */
class MinimalSandboxConformanceTest extends SandboxConformance {
  @TempDir Path folder;

  private record Minimal(Sandbox machine) implements Sandbox {
    @Override
    public String type() {
      return "minimal";
    }

    @Override
    public String workingDirectory() {
      return machine.workingDirectory();
    }

    @Override
    public byte[] readFile(String path) {
      return machine.readFile(path);
    }

    @Override
    public ExecResult exec(Command command) {
      return machine.exec(command);
    }

    @Override
    public void stop() {}
  }

  @Override
  protected Sandbox newSandbox() {
    return new Minimal(LocalSandbox.of(folder.resolve("work"), folder.resolve("state")));
  }
}
