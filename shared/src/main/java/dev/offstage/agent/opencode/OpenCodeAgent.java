package dev.offstage.agent.opencode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.agent.Launch;
import dev.offstage.agent.Transcript;
import dev.offstage.agent.TurnPlan;
import dev.offstage.agent.support.AnyProviderAgent;

/** OpenCode, which works with many providers. */
public final class OpenCodeAgent implements AnyProviderAgent {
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
