package dev.offstage.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Log bytes to events, against Jackson's {@code readTree} on each line. */
final class ParseRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    // JMH's lock is for the whole machine, and would fail a smoke test that runs beside another.
    System.setProperty("jmh.ignoreLock", "true");
    byte[] log = ClaudeLog.finished(rig.size(50_000_000, 3_000_000));
    Path file = Files.write(rig.folder.resolve("log.jsonl"), log);
    String what = "Parsing a " + Math.round(log.length / 1e6) + " MB Claude log";
    return List.of(
        compare(rig, what, file, Jvm.SNAPSTART_FLAGS).atLeast(200).ratioAtLeast(1.3),
        compare(rig, "The same with the first compiler alone", file, Jvm.COLD_FLAGS));
  }

  private static Figure compare(Rig rig, String what, Path log, List<String> flags)
      throws RunnerException {
    Samples ours = new Samples();
    Samples trees = new Samples();
    for (int round = 0; round < rig.size(3, 1); round++) {
      run(rig, "offstage", log, flags, ours);
      run(rig, "readTree", log, flags, trees);
    }
    double megabytes = log.toFile().length() / 1e6;
    return Figure.of(what, megabytes / ours.median(), "MB/CPU s")
        .against(megabytes / trees.median());
  }

  private static void run(Rig rig, String method, Path log, List<String> flags, Samples cpuSeconds)
      throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(ParseBenchmark.class.getName() + "." + method)
            .param("file", log.toString())
            .mode(Mode.SingleShotTime)
            .warmupIterations(rig.size(15, 0))
            .measurementIterations(rig.size(5, 1))
            .forks(rig.size(1, 0))
            .jvmArgs(flags.toArray(String[]::new))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    RunResult result = new Runner(options).runSingle();
    for (IterationResult pass : result.getAggregatedResult().getIterationResults()) {
      double seconds =
          Objects.requireNonNull(pass.getSecondaryResults().get("cpuSeconds")).getScore();
      // The clock ticks every 10 ms, which a quick run's pass may fall between.
      cpuSeconds.add(Math.max(0.01, seconds));
    }
  }
}
