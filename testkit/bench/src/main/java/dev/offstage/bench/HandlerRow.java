package dev.offstage.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The poll function's own CPU time, with the sandbox's reply canned, against the release. */
final class HandlerRow implements Row {
  private record Side(PackagedFunctions functions, JsonNode event, Samples cpuMillis) {}

  private final Map<String, Reply> canned = new ConcurrentHashMap<>();

  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    try (LoopbackServer toolbox =
            LoopbackServer.start(
                FakeDaytona.TOOLBOX, rig.traffic, request -> answer(rig, request));
        LoopbackServer api =
            LoopbackServer.start(
                FakeDaytona.API, rig.traffic, request -> described(rig, request, toolbox))) {
      Map<String, String> settings = rig.settings();
      settings.put("DAYTONA_API_URL", api.url() + "/api");
      try (PackagedFunctions today = new PackagedFunctions(rig, Build.today(), settings);
          PackagedFunctions release = new PackagedFunctions(rig, Build.release(rig), settings)) {
        Side ours = new Side(today, pollOfNews(rig, Build.today()), new Samples());
        Side theirs = new Side(release, pollOfNews(rig, Build.release(rig)), new Samples());
        for (int round = -rig.size(8, 0); round < rig.size(7, 1); round++) {
          for (Side side : List.of(ours, theirs)) {
            double each = cpuMillisOfEach(side, rig.size(2000, 20));
            if (round >= 0) {
              side.cpuMillis().add(each);
            }
          }
        }
        return List.of(
            Figure.of("Handler CPU for a warm poll", ours.cpuMillis().median(), "ms")
                .against(theirs.cpuMillis().median())
                .ratioAtMost(0.8),
            Figure.of(
                "So the handler's own capacity", 1000 / ours.cpuMillis().median(), "polls/CPU s"));
      }
    }
  }

  private static double cpuMillisOfEach(Side side, int polls) throws IOException {
    double before = side.functions().cpuMillis();
    for (int poll = 0; poll < polls; poll++) {
      String body = side.functions().call("poll", side.event()).path("body").asText();
      Rig.check(body.contains(LiveTurn.NEWS), body);
    }
    // The clock ticks every 10 ms.
    return Math.max(10, side.functions().cpuMillis() - before) / polls;
  }

  /** A poll for the first kilobyte of a running turn that this build has started. */
  private static JsonNode pollOfNews(Rig rig, Build build)
      throws IOException, InterruptedException {
    try (PackagedFunctions functions = new PackagedFunctions(rig, build, rig.settings())) {
      byte[] news = ClaudeLog.textDelta(LiveTurn.NEWS);
      return Functions.pollEvent(
          rig.replay(news, true, request -> functions.call("start", request)), 0);
    }
  }

  private static Reply described(Rig rig, Request request, LoopbackServer toolbox) {
    String id = request.path().substring(request.path().lastIndexOf('/') + 1);
    return Reply.json(
        200, Json.text(rig.daytona.sandbox(id).describe().put("toolboxProxyUrl", toolbox.url())));
  }

  private Reply answer(Rig rig, Request request) throws IOException {
    Reply known = canned.get(request.text());
    if (known != null) {
      return known;
    }
    String id = request.path().split("/", 3)[1];
    Reply reply = Reply.json(200, BareExecute.send(BareExecute.request(rig, id, request.text())));
    canned.put(request.text(), reply);
    return reply;
  }
}
