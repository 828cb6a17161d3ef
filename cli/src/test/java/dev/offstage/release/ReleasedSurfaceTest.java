package dev.offstage.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.cli.Main;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Programs written against a release keep working. Each test also writes today's surface to {@code
 * cli/target/surface}: at a release, those files replace the ones beside this class.
 */
class ReleasedSurfaceTest {
  private static final Path ROOT = Path.of(System.getProperty("offstage.root"));
  private static final Pattern FLAG = Pattern.compile("(?m)(?<=^ {2,6}|^  -\\w, )--?[\\w-]+");

  @Test
  void everyReleasedSignatureStands() throws IOException {
    holds("java.txt", Stream.concat(JavaSurface.library(), JavaSurface.handlers()).toList());
  }

  @Test
  void noSupportedSignatureMentionsAnInternalType() {
    assertThat(JavaSurface.library()).isNotEmpty().noneMatch(fact -> fact.contains(".internal."));
  }

  @Test
  void everyReleasedRouteAndFieldStands() throws IOException {
    holds("http.txt", HttpSurface.of(ROOT.resolve("docs/openapi.yaml")));
  }

  @Test
  void everyReleasedCommandAndFlagStands() throws IOException {
    List<String> flags = new ArrayList<>();
    for (String command :
        released("cli.txt").stream().map(line -> line.split(" ", -1)[0]).distinct().toList()) {
      FLAG.matcher(helpOf(command))
          .results()
          .forEach(flag -> flags.add(command + " " + flag.group()));
    }
    holds("cli.txt", flags);
  }

  private static void holds(String file, List<String> facts) throws IOException {
    Set<String> today = new TreeSet<>(facts);
    Files.write(Files.createDirectories(ROOT.resolve("cli/target/surface")).resolve(file), today);

    List<String> released = released(file);
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(fact -> !today.contains(fact)))
        .as("released, and now gone or changed")
        .isEmpty();
  }

  private static List<String> released(String file) throws IOException {
    try (InputStream in = ReleasedSurfaceTest.class.getResourceAsStream(file)) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  private static String helpOf(String command) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> words =
        new ArrayList<>(
            List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    words.addAll(command.equals("offstage") ? List.of("--help") : List.of(command, "--help"));
    return new String(new ProcessBuilder(words).start().getInputStream().readAllBytes(), UTF_8);
  }
}
