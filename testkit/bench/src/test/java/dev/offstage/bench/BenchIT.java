package dev.offstage.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Shows that the benchmarks still run. It judges no time. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class BenchIT {
  private static final Path JAR =
      Path.of(System.getProperty("offstage.root"), "testkit/bench/target/offstage-bench.jar");

  @TempDir Path folder;

  @Test
  void everyRowYieldsAFigure() throws Exception {
    assertThat(bench("--quick")).as(Files.readString(folder.resolve("err"))).isZero();

    List<String[]> cells =
        Files.readAllLines(folder.resolve("out")).stream()
            .skip(2)
            .map(line -> line.split(" ?\\| ?", -1))
            .toList();
    assertThat(cells.stream().map(line -> line[1]).distinct())
        .containsExactlyElementsOf(Bench.rows().keySet());
    assertThat(cells).extracting(line -> line[3]).allMatch(figure -> figure.matches("\\d.*"));
  }

  @Test
  void anUnknownRowIsRefusedWithTheListOfRows() throws Exception {
    assertThat(bench("lukewarm")).isEqualTo(2);
    assertThat(folder.resolve("err")).content().contains("no row lukewarm", "warm wait parse");
  }

  private int bench(String argument) throws Exception {
    return new ProcessBuilder(
            Jvm.tool("java"), "-XX:TieredStopAtLevel=1", "-jar", JAR.toString(), argument)
        .redirectOutput(folder.resolve("out").toFile())
        .redirectError(folder.resolve("err").toFile())
        .start()
        .waitFor();
  }
}
