package dev.offstage.testkit.real;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealProgramsRealIT {
  @TempDir Path home;

  @Test
  void thePathReachesOnlyTheAgentsThatWereAskedFor() throws Exception {
    String found =
        shell(
            "for p in claude codex gemini goose opencode pi npm; do command -v $p; done; node -v",
            RealPrograms.environment(home, "pi"));

    assertThat(found.lines()).containsExactly(RealPrograms.program("pi").toString(), "v24.21.0");
  }

  @Test
  void npmInstallsAPinnedPackageWithoutANetwork() throws Exception {
    Map<String, String> environment = RealPrograms.environment(home, "npm");
    environment.putAll(RealPrograms.offlineNpm());

    String output = shell("npm install --prefix . --no-audit asl-validator@4.0.0", environment);

    assertThat(home.resolve("node_modules/.bin/asl-validator")).as(output).exists();
  }

  private String shell(String script, Map<String, String> environment) throws Exception {
    ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", script).directory(home.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }
}
