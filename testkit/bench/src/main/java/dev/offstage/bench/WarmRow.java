package dev.offstage.bench;

import dev.offstage.internal.http.Http;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Shell;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.io.IOException;
import java.util.List;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** A whole poll through the handler, against the least that could fetch the same bytes. */
final class WarmRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    LiveTurn turn = rig.liveTurn(100_000);
    String toolbox =
        rig.daytona.sandbox(turn.sandboxId()).describe().path("toolboxProxyUrl").asText();
    String tail = "tail -c " + LiveTurn.NEWS_BYTES + " " + Shell.quote(turn.log().toString());
    byte[] body = Json.bytes(Json.object().put("command", tail));
    Request bare =
        new Request.Builder()
            .url(toolbox + "/" + turn.sandboxId() + "/process/execute")
            .header("Authorization", "Bearer " + FakeDaytona.API_KEY)
            .post(RequestBody.create(body, MediaType.get("application/json")))
            .build();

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
            .ratioAtMost(2));
  }

  private static double time(Request request) throws IOException {
    long began = System.nanoTime();
    try (Response response = Http.client().newCall(request).execute()) {
      String reply = response.body().string();
      double millis = Samples.millisSince(began);
      Rig.check(reply.contains(LiveTurn.NEWS), reply);
      return millis;
    }
  }
}
