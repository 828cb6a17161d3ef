package dev.offstage.agent.pi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.agent.Launch;
import dev.offstage.agent.Transcript;
import dev.offstage.agent.TurnPlan;
import dev.offstage.agent.support.AnyProviderAgent;

/** The Pi coding agent, which works with many providers. */
public final class PiAgent implements AnyProviderAgent {
  @Override
  public String name() {
    return "pi";
  }

  @Override
  public Launch launch(TurnPlan turn) {
    return PiLaunch.of(turn);
  }

  @Override
  public void read(JsonNode line, Transcript transcript) {
    PiParser.read(line, transcript);
  }
}
