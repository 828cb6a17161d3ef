package dev.offstage.bench;

import static dev.offstage.internal.route.LambdaFunction.CANCEL;
import static dev.offstage.internal.route.LambdaFunction.POLL;
import static dev.offstage.internal.route.LambdaFunction.START;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The requests of each call, made by a deployment that has served no call before. */
final class RequestsRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    LiveTurn turn = rig.liveTurn(1);
    turn.addNews();
    ObjectNode session = Functions.sessionOf(turn.page());
    rig.traffic.logging(true);

    List<Figure> figures = new ArrayList<>();
    figures.add(count(rig, "poll with a cursor", POLL, turn.page()).atMost(1));
    figures.add(Figure.of("DynamoDB reads: a poll", rig.aws.calls().size(), "").atMost(1));
    figures.add(count(rig, "poll on the shared cursor", POLL, session).atMost(2));
    figures.add(count(rig, "the same when idle", POLL, session).atMost(1));
    figures.add(count(rig, "cancel", CANCEL, session).atMost(1));
    ObjectNode create = Json.object().put("provider", "mock").put("prompt", "hi");
    figures.add(count(rig, "start, new session", START, create).atMost(2));
    ObjectNode next = session.deepCopy().put("prompt", "again");
    figures.add(count(rig, "start, next turn", START, next).atMost(2));
    return figures;
  }

  private static Figure count(Rig rig, String name, LambdaFunction function, JsonNode payload)
      throws IOException {
    rig.traffic.reset();
    new Functions(rig.settings()).call(function, payload);
    return Figure.of("Toolbox requests: " + name, rig.traffic.log(FakeDaytona.TOOLBOX).size(), "");
  }
}
