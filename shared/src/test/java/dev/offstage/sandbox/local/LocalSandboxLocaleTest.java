package dev.offstage.sandbox.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.Offstage;
import dev.offstage.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalSandboxLocaleTest {
  @Test
  void namesBeyondAsciiWorkInAJvmUnderTheCLocale(@TempDir Path home) throws IOException {
    ProcessBuilder jvm =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            LocalSandboxLocaleTest.class.getName());
    jvm.environment().clear();
    jvm.environment().putAll(Map.of("LC_ALL", "C", "HOME", home.toString()));

    byte[] output = jvm.redirectErrorStream(true).start().getInputStream().readAllBytes();

    assertThat(output).asString(UTF_8).isEqualTo("written in 日本\n");
  }

  public static void main(String[] arguments) throws IOException {
    Sandbox sandbox = LocalSandbox.of(Offstage.localWorkdir("日本"));
    sandbox.writeFile("фото/один", "written in ".getBytes(UTF_8));
    sandbox.exec("{ cat фото/один; basename \"$PWD\"; } >два");
    System.out.write(sandbox.readFile(sandbox.workingDirectory() + "/два"));
    System.out.flush();
  }
}
