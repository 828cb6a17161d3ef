package dev.offstage.functions.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.real.RealPrograms;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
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

  private static final Pattern PROGRAM =
      Pattern.compile("(?s)```java\n(.*?public class (\\w+).*?)```");

  @TempDir Path project;

  @BeforeEach
  void installTheLibrary() throws IOException {
    install("offstage-parent", "pom.xml", "pom");
    install("offstage-shared", "shared/pom.xml", "pom");
    install("offstage-shared", "shared/target/offstage-shared-" + VERSION + ".jar", "jar");
    Files.copy(Path.of(Checkout.resource("outside/pom.xml")), project.resolve("pom.xml"));
    URI mirror = Path.of(System.getProperty("offstage.maven.repository")).toUri();
    Files.writeString(
        project.resolve("settings.xml"), SETTINGS.formatted(project.resolve("repository"), mirror));
    Files.createDirectory(project.resolve("work"));
  }

  @Test
  void onTheClassPathItBringsNoAwsJarAndRunsTheManualsPrograms() throws Exception {
    Files.copy(Path.of(Checkout.resource("outside/Main.java")), project.resolve("Main.java"));
    Files.copy(
        Path.of(Checkout.resource("outside/Unsigned.java")), project.resolve("Unsigned.java"));
    String path = compileTheManualsPrograms();

    assertThat(path).contains("offstage-shared").doesNotContain("amazon", "testkit");
    assertThat(java("-cp", path, "Main")).isEqualTo("Hello from outside");
    assertThat(java("-cp", path, "example.QuickStart")).isEqualTo("Hello from Java\n");
    assertThat(java("-cp", path, "example.Follow"))
        .isEqualTo("Fix the failing test\ncommand_failed 3\n");
    assertThat(java("-cp", path, "example.OwnSandbox")).isEqualTo("true\n");
    assertThat(java("-cp", path, "Unsigned")).contains("software.amazon.awssdk:auth");
  }

  @Test
  void onTheModulePathItRunsTheQuickStart() throws Exception {
    Files.writeString(
        project.resolve("module-info.java"), "module example { requires dev.offstage; }\n");
    String path = compileTheManualsPrograms();

    assertThat(java("-p", path, "-m", "example/example.QuickStart")).isEqualTo("Hello from Java\n");
  }

  /** Gives the path of the project's classes and of all that it depends on. */
  private String compileTheManualsPrograms() throws Exception {
    Path sources = Files.createDirectory(project.resolve("example"));
    Matcher program = PROGRAM.matcher(Files.readString(Checkout.ROOT.resolve("docs/library.md")));
    while (program.find()) {
      Files.writeString(
          sources.resolve(program.group(2) + ".java"), "package example;\n" + program.group(1));
    }
    String maven = Path.of(System.getProperty("offstage.maven.home"), "bin", "mvn").toString();
    run(
        project,
        List.of(
            maven,
            "-B",
            "-q",
            "-s",
            "settings.xml",
            "-gs",
            "settings.xml",
            "-Doffstage.version=" + VERSION,
            "compile"));
    return Files.readString(project.resolve("class-path"))
        + File.pathSeparator
        + project.resolve("target/classes");
  }

  private String java(String... arguments) throws Exception {
    List<String> words = new ArrayList<>(List.of(Checkout.JAVA, "-XX:TieredStopAtLevel=1"));
    words.addAll(List.of(arguments));
    return run(project.resolve("work"), words);
  }

  /** Lays a file out as {@code mvn install} would, but in a repository that is thrown away. */
  private void install(String artifact, String file, String extension) throws IOException {
    Path folder = project.resolve("repository/dev/offstage").resolve(artifact).resolve(VERSION);
    Files.copy(
        Checkout.ROOT.resolve(file),
        Files.createDirectories(folder).resolve(artifact + "-" + VERSION + "." + extension));
  }

  private String run(Path folder, List<String> words) throws Exception {
    ProcessBuilder command = new ProcessBuilder(words).directory(folder.toFile());
    command.environment().clear();
    command.environment().putAll(RealPrograms.environment(project));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    return Checkout.run(command);
  }
}
