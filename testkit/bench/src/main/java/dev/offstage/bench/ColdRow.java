package dev.offstage.bench;

import dev.offstage.bench.ColdStarts.Cost;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** From a new JVM to the first poll's answer, with no snapshot, against a conventional function. */
final class ColdRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    List<Cost> ours = new ArrayList<>();
    List<Cost> usual = new ArrayList<>();
    try (ColdStarts starts = new ColdStarts(rig)) {
      for (int round = 0; round < rig.size(11, 1); round++) {
        usual.add(starts.conventional());
        ours.add(starts.cold());
      }
    }
    return List.of(
        Figure.of("New JVM to first poll: CPU time", median(ours, Cost::cpuMillis), "ms")
            .against(median(usual, Cost::cpuMillis))
            .ratioAtMost(0.9),
        Figure.of("Wall time", median(ours, Cost::wallMillis), "ms")
            .against(median(usual, Cost::wallMillis))
            .ratioAtMost(0.7),
        Figure.of("Peak resident memory", median(ours, Cost::residentMegabytes), "MB")
            .against(median(usual, Cost::residentMegabytes))
            .atMost(130),
        Figure.of("Package", Files.size(Build.today().functionPackage()) / 1e6, "MB").atMost(16));
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> part) {
    Samples samples = new Samples();
    costs.stream().mapToDouble(part).forEach(samples::add);
    return samples.median();
  }
}
