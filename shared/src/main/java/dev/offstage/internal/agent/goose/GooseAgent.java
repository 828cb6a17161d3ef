package dev.offstage.internal.agent.goose;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.AnyVendorAgent;

/** Goose, which works with many providers. */
public final class GooseAgent implements AnyVendorAgent {
  @Override
  public String name() {
    return "goose";
  }

  @Override
  public Launch launch(TurnPlan turn) {
    return GooseLaunch.of(turn);
  }

  @Override
  public void read(JsonNode line, Transcript transcript) {
    GooseParser.read(line, transcript);
  }
}
