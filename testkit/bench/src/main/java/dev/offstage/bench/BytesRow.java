package dev.offstage.bench;

import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Exchange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What 1 KB of news costs behind logs of three sizes. The smallest is the baseline for time. */
final class BytesRow implements Row {
  private record Case(String name, LiveTurn turn, Samples millis) {}

  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    List<Case> cases = new ArrayList<>();
    for (long bytes : List.of(100_000L, 10_000_000L, 100_000_000L)) {
      long size = bytes / rig.size(1, 100);
      cases.add(new Case(Figure.number(size / 1e6) + " MB log", rig.liveTurn(size), new Samples()));
    }
    for (int round = -rig.size(100, 0); round < rig.size(201, 1); round++) {
      for (Case each : cases) {
        double millis = each.turn().timePoll();
        if (round >= 0) {
          each.millis().add(millis);
        }
      }
    }

    List<Figure> figures = new ArrayList<>();
    rig.traffic.logging(true);
    for (Case each : cases) {
      double kilobytes = kilobytes(rig, each.turn(), 0);
      figures.add(Figure.of("1 KB of news, " + each.name(), kilobytes, "KB").atMost(3));
    }
    double waiting = kilobytes(rig, cases.get(2).turn(), 20);
    figures.add(Figure.of("The same with `wait`", waiting, "KB").atMost(3));
    for (Case each : cases.subList(1, cases.size())) {
      figures.add(
          Figure.of("Its time, " + each.name(), each.millis().median(), "ms")
              .against(cases.get(0).millis().median())
              .ratioAtMost(1.2));
    }
    return figures;
  }

  /** To and from the sandbox, with the HTTP headers. */
  private static double kilobytes(Rig rig, LiveTurn turn, int waitSeconds) throws IOException {
    turn.addNews();
    rig.traffic.reset();
    Rig.check(turn.poll(waitSeconds).equals(LiveTurn.NEWS), "A poll did not bring the news.");
    return rig.traffic.log(FakeDaytona.TOOLBOX).stream().mapToLong(Exchange::bytes).sum() / 1e3;
  }
}
