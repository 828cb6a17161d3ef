package dev.offstage.bench;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** How soon a line reaches a caller that waits, against one that polls every second. */
final class WaitRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    LiveTurn turn = rig.liveTurn(1);
    int rounds = rig.size(21, 1);
    int period = rig.size(1000, 100);
    Random random = new Random(1);
    Samples waiting = new Samples();
    Samples waitingLonger = new Samples();
    Samples looping = new Samples();
    for (int round = 0; round < rounds; round++) {
      waiting.add(delay(turn, period / 5 + random.nextInt(period / 5), () -> turn.poll(20)));
      // After its first second, a wait looks less often.
      waitingLonger.add(
          delay(turn, period * 3 / 2 + random.nextInt(period / 5), () -> turn.poll(20)));
      // The line falls at evenly spread points of the loop's second.
      int lineAt = period * (2 * round + 1) / (2 * rounds);
      looping.add(delay(turn, lineAt, () -> pollEvery(period, turn)));
    }

    int seconds = rig.size(20, 1);
    double cpuBefore = Machine.childrenCpuMillis();
    long began = System.nanoTime();
    Rig.check(turn.poll(seconds).isEmpty(), "A silent turn gave news.");
    double share = (Machine.childrenCpuMillis() - cpuBefore) / Samples.millisSince(began);
    return List.of(
        Figure.of("Line written to reply, in a wait's first second", waiting.median(), "ms")
            .against(looping.median())
            .atMost(60),
        Figure.of("The same, later in the wait", waitingLonger.median(), "ms")
            .against(looping.median())
            .atMost(60),
        Figure.of("A waiting poll in the sandbox", 100 * share, "% of a core").under(5));
  }

  private static double delay(LiveTurn turn, int lineAtMillis, Callable<String> reader)
      throws Exception {
    FutureTask<String> reply = new FutureTask<>(reader);
    new Thread(reply).start();
    Thread.sleep(lineAtMillis);
    long written = System.nanoTime();
    turn.addNews();
    Rig.check(reply.get().equals(LiveTurn.NEWS), "A poll did not bring the news.");
    return Samples.millisSince(written);
  }

  private static String pollEvery(int millis, LiveTurn turn)
      throws IOException, InterruptedException {
    String words = "";
    while (words.isEmpty()) {
      Thread.sleep(millis);
      words = turn.poll(0);
    }
    return words;
  }
}
