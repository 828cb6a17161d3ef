package dev.offstage.agent.goose;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.agent.Launch;
import dev.offstage.agent.Transcript;
import dev.offstage.agent.TurnPlan;
import dev.offstage.agent.support.AnyProviderAgent;

/** Goose, which works with many providers. */
public final class GooseAgent implements AnyProviderAgent {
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
