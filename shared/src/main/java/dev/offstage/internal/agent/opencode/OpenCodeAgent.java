package dev.offstage.internal.agent.opencode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.AnyVendorAgent;

/** OpenCode, which works with many providers. */
public final class OpenCodeAgent implements AnyVendorAgent {
  @Override
  public String name() {
    return "opencode";
  }

  @Override
  public Launch launch(TurnPlan turn) {
    return OpenCodeLaunch.of(turn);
  }

  @Override
  public void read(JsonNode line, Transcript transcript) {
    OpenCodeParser.read(line, transcript);
  }
}
