package dev.offstage.functions;

import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackageIT {
  private static final Path TARGET = Events.ROOT.resolve("functions/target");
  private static final Path PACKAGE = TARGET.resolve("offstage-functions.jar");

  @TempDir Path home;

  /** Runs the handler that is named, as Lambda does: by its constructor without arguments. */
  static final class Main {
    public static void main(String[] args) throws ReflectiveOperationException, IOException {
      Class.forName("dev.offstage.functions." + args[0])
          .asSubclass(RequestStreamHandler.class)
          .getConstructor()
          .newInstance()
          .handleRequest(System.in, System.out, null);
    }

    private Main() {}
  }

  @Test
  void thePackageIsAtMostSixteenMegabytesAndHoldsNoTestOrCommandLineCode() throws IOException {
    assertThat(Files.size(PACKAGE)).isLessThanOrEqualTo(16_000_000);
    assertThat(entriesOf(PACKAGE))
        .noneMatch(
            name -> name.matches("(dev/offstage/(testkit|cli)|picocli|io/netty|org/apache)/.*"));
  }

  @Test
  void theModulesOwnArtifactHoldsOnlyItsOwnClasses() throws Exception {
    Path artifact =
        Path.of(Handlers.class.getProtectionDomain().getCodeSource().getLocation().toURI());

    assertThat(entriesOf(artifact))
        .filteredOn(name -> name.endsWith(".class"))
        .isNotEmpty()
        .allMatch(name -> name.startsWith("dev/offstage/functions/"));
  }

  @Test
  void thePackageAloneServesTheStandIns() throws Exception {
    try (Stack stack = Stack.cloud(home)) {
      assertThat(run("StartHandler", "start-http", stack.settings)).contains("\"statusCode\":201");
      assertThat(run("PollHandler", "poll-direct", stack.settings)).contains("\"events\":[{");
    }
  }

  @Test
  void aLocalDeploymentLoadsNoAwsClient() throws Exception {
    try (Stack stack = Stack.local(home)) {
      stack.finishedSession("demo", "hi");

      assertThat(run("PollHandler", "poll-rest", stack.settings)).contains("\"statusCode\":200");
      assertThat(Files.readString(home.resolve("classes")))
          .contains("PollHandler")
          .doesNotContain("software.amazon", "okhttp3", "databind.ObjectMapper ", "dev.harrel");
    }
  }

  /** The reply of a new process, which must print nothing else. */
  private String run(String handler, String sample, Map<String, String> settings) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xlog:class+load:file=classes::filecount=0",
                "-cp",
                PACKAGE + File.pathSeparator + TARGET.resolve("test-classes"),
                Main.class.getName(),
                handler)
            .directory(home.toFile())
            .redirectInput(Events.ROOT.resolve("events/" + sample + ".json").toFile())
            .redirectOutput(home.resolve("out").toFile())
            .redirectError(home.resolve("err").toFile());
    builder.environment().clear();
    builder.environment().putAll(settings);
    int exitCode = builder.start().waitFor();
    assertThat(home.resolve("err")).content().isEmpty();
    assertThat(exitCode).isZero();
    return Files.readString(home.resolve("out"));
  }

  private static List<String> entriesOf(Path jar) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      return file.stream().map(JarEntry::getName).toList();
    }
  }
}
