package dev.offstage.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reading a long log to its end in a 128 MB heap, against a log of a tenth its size. */
final class DrainRow implements Row {
  private static final int CALL_DEADLINE_SECONDS = 23;

  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    int megabytes = rig.size(100, 1);
    JsonNode small = rig.replay(ClaudeLog.finished(megabytes * 100_000L), false);
    JsonNode large = rig.replay(ClaudeLog.finished(megabytes * 1_000_000L), false);
    Samples smallDrains = new Samples();
    Samples largeDrains = new Samples();
    Samples smallStatuses = new Samples();
    Samples largeStatuses = new Samples();
    String classes = System.getProperty("java.class.path");
    try (Jvm jvm =
        new Jvm(
            Jvm.SNAPSTART_FLAGS,
            List.of("-Xmx128m", "-cp", classes, Drainer.class.getName()),
            rig.settings())) {
      // Or the baseline alone would pay for the cold start.
      seconds(jvm, large);
      for (int round = 0; round < rig.size(5, 1); round++) {
        // A short run is the noisier, and costs little to repeat.
        for (int repeat = 0; repeat < rig.size(3, 1); repeat++) {
          smallDrains.add(seconds(jvm, small));
        }
        largeDrains.add(seconds(jvm, large));
        smallStatuses.add(seconds(jvm, firstStatus(small)));
        largeStatuses.add(seconds(jvm, firstStatus(large)));
      }
    }
    return List.of(
        Figure.of("Draining " + megabytes + " MB in a 128 MB heap", largeDrains.median(), "s")
            .against(smallDrains.median())
            .ratioAtMost(11),
        Figure.of("That turn's first status", largeStatuses.median(), "s")
            .against(smallStatuses.median())
            .under(CALL_DEADLINE_SECONDS));
  }

  /** Removes what an earlier status saved, so that the whole log is read again. */
  private static JsonNode firstStatus(JsonNode start) throws IOException {
    Files.deleteIfExists(Path.of(start.path("outputFile").asText()).resolveSibling("summary"));
    return Functions.sessionOf(start).put("action", "status");
  }

  private static double seconds(Jvm jvm, JsonNode request) throws IOException {
    long began = System.nanoTime();
    jvm.send(Json.text(request));
    String phase = jvm.receive();
    Rig.check(phase.equals("completed"), "The turn ended as " + phase + ".");
    return Samples.millisSince(began) / 1000;
  }
}
