package dev.offstage.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Exchange;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** From the request for a later turn to the agent's first instruction, against the release. */
final class StartRow implements Row {
  /** Its first instruction rings a bell. The rest is the least that Claude Code prints. */
  private static final String AGENT =
      """
      #!/bin/sh
      [ "$1" != --version ] || exec echo 999.0.0
      printf . >"$BENCH_BELL"
      echo '{"type":"system","subtype":"init","session_id":"conversation"}'
      echo '{"type":"result","subtype":"success","is_error":false}'
      """;

  private record Side(
      PackagedFunctions functions, JsonNode first, Samples millis, Samples kilobytes) {}

  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    rig.install("claude", AGENT);
    Path fifo = rig.folder.resolve("bell");
    Rig.check(
        new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor() == 0, "mkfifo failed.");
    rig.traffic.logging(true);
    ExecutorService caller = Executors.newSingleThreadExecutor();
    try (RandomAccessFile bell = new RandomAccessFile(fifo.toFile(), "rw");
        PackagedFunctions today = new PackagedFunctions(rig, Build.today(), rig.settings());
        PackagedFunctions release =
            new PackagedFunctions(rig, Build.release(rig), rig.settings())) {
      Side ours = begin(today, fifo, bell);
      Side theirs = begin(release, fifo, bell);
      for (int round = -rig.size(60, 0); round < rig.size(101, 1); round++) {
        for (Side side : List.of(ours, theirs)) {
          JsonNode request = Functions.sessionOf(side.first()).put("prompt", "Go on.");
          rig.traffic.reset();
          long began = System.nanoTime();
          Future<JsonNode> start = caller.submit(() -> side.functions().call("start", request));
          bell.readByte();
          double millis = Samples.millisSince(began);
          JsonNode started = start.get();
          if (round >= 0) {
            side.millis().add(millis);
            side.kilobytes()
                .add(
                    rig.traffic.log(FakeDaytona.TOOLBOX).stream().mapToLong(Exchange::bytes).sum()
                        / 1e3);
          }
          side.functions().finish(started);
          // The wrapper is still clearing up, which is no part of the other side's start.
          Thread.sleep(50);
        }
      }
      return List.of(
          Figure.of("Start request to the agent's first instruction", ours.millis().median(), "ms")
              .against(theirs.millis().median())
              .ratioAtMost(0.5),
          Figure.of("Its bytes, to and from the sandbox", ours.kilobytes().median(), "KB")
              .against(theirs.kilobytes().median())
              .ratioAtMost(1 / 3.0));
    } finally {
      caller.shutdownNow();
    }
  }

  private static Side begin(PackagedFunctions functions, Path fifo, RandomAccessFile bell)
      throws IOException {
    ObjectNode request = Json.object().put("provider", "claude").put("prompt", "Begin.");
    request.putObject("env").put("ANTHROPIC_API_KEY", "made-up").put("BENCH_BELL", fifo.toString());
    JsonNode first = functions.call("start", request);
    functions.finish(first);
    bell.readByte();
    return new Side(functions, first, new Samples(), new Samples());
  }
}
