package dev.offstage.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FigureTest {
  @Test
  void aFigureMustMeetEachOfItsTargets() {
    Figure speed = Figure.of("Speed", 150.4, "MB/s").against(100);

    assertThat(speed.atLeast(200).ratioAtLeast(1).toLine("parse"))
        .isEqualTo(
            "| parse | Speed | 150 MB/s | 100 MB/s | 1.5 | at least 200 MB/s, ratio at least 1 | missed |");
    assertThat(speed.atLeast(150).ratioAtMost(2).toLine("parse")).endsWith("| met |");
    assertThat(speed.toLine("parse")).endsWith("| 1.5 |  |  |");
  }

  @Test
  void percentilesGoByNearestRank() {
    Samples samples = new Samples();
    IntStream.rangeClosed(1, 201).forEach(value -> samples.add(202 - value));

    assertThat(samples.median()).isEqualTo(101);
    assertThat(samples.percentile(99)).isEqualTo(199);
  }
}
