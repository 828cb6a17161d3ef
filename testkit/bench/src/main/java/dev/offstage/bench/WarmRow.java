package dev.offstage.bench;

import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Shell;
import java.io.IOException;
import java.util.List;
import okhttp3.Request;

/** A whole poll through the handler, against the least that could fetch the same bytes. */
final class WarmRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    LiveTurn turn = rig.liveTurn(100_000);
    String tail = "tail -c " + LiveTurn.NEWS_BYTES + " " + Shell.quote(turn.log().toString());
    Request bare =
        BareExecute.request(rig, turn.sandboxId(), Json.text(Json.object().put("command", tail)));

    Samples polls = new Samples();
    Samples tails = new Samples();
    for (int round = -rig.size(500, 0); round < rig.size(501, 1); round++) {
      double pollMillis = turn.timePoll();
      double tailMillis = time(bare);
      if (round >= 0) {
        polls.add(pollMillis);
        tails.add(tailMillis);
      }
    }
    return List.of(
        Figure.of("Warm poll through the handler", polls.median(), "ms")
            .against(tails.median())
            .ratioAtMost(1.4));
  }

  private static double time(Request request) throws IOException {
    long began = System.nanoTime();
    String reply = BareExecute.send(request);
    double millis = Samples.millisSince(began);
    Rig.check(reply.contains(LiveTurn.NEWS), reply);
    return millis;
  }
}
