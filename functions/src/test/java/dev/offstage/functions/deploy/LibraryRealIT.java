package dev.offstage.functions.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.real.RealPrograms;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library as an outside Maven project gets it. */
class LibraryRealIT {
  private static final String VERSION = System.getProperty("offstage.version");

  /** The build's own repository stands in for the network, and is only read. */
  private static final String SETTINGS =
      """
      <settings>
        <localRepository>%s</localRepository>
        <mirrors><mirror><id>build</id><mirrorOf>*</mirrorOf><url>%s</url></mirror></mirrors>
      </settings>
      """;

  @TempDir Path project;

  @Test
  void aProjectThatDependsOnItGetsNoAwsJarAndRunsAMockTurn() throws Exception {
    install("offstage-parent", "pom.xml", "pom");
    install("offstage-shared", "shared/pom.xml", "pom");
    install("offstage-shared", "shared/target/offstage-shared-" + VERSION + ".jar", "jar");
    for (String file : List.of("pom.xml", "Main.java")) {
      Files.copy(Path.of(Checkout.resource("outside/" + file)), project.resolve(file));
    }
    URI mirror = Path.of(System.getProperty("offstage.maven.repository")).toUri();
    Files.writeString(
        project.resolve("settings.xml"), SETTINGS.formatted(project.resolve("repository"), mirror));

    String maven = Path.of(System.getProperty("offstage.maven.home"), "bin", "mvn").toString();
    run(
        maven,
        "-B",
        "-q",
        "-s",
        "settings.xml",
        "-gs",
        "settings.xml",
        "-Doffstage.version=" + VERSION,
        "compile");

    String jars = Files.readString(project.resolve("class-path"));
    assertThat(jars).contains("offstage-shared").doesNotContain("amazon", "testkit");
    assertThat(run(Checkout.JAVA, "-cp", jars + File.pathSeparator + "target/classes", "Main"))
        .isEqualTo("Hello from outside");
  }

  /** Lays a file out as {@code mvn install} would, but in a repository that is thrown away. */
  private void install(String artifact, String file, String extension) throws IOException {
    Path folder = project.resolve("repository/dev/offstage").resolve(artifact).resolve(VERSION);
    Files.copy(
        Checkout.ROOT.resolve(file),
        Files.createDirectories(folder).resolve(artifact + "-" + VERSION + "." + extension));
  }

  private String run(String... words) throws Exception {
    ProcessBuilder command = new ProcessBuilder(words).directory(project.toFile());
    command.environment().clear();
    command.environment().putAll(RealPrograms.environment(project));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    return Checkout.run(command);
  }
}
