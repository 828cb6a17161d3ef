package dev.offstage.internal.agent.pi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.AnyVendorAgent;

/** The Pi coding agent, which works with many providers. */
public final class PiAgent implements AnyVendorAgent {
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
