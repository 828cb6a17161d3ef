package dev.offstage.agent.opencode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.agent.Agent;
import dev.offstage.agent.Launch;
import dev.offstage.agent.Transcript;
import dev.offstage.agent.TurnPlan;
import dev.offstage.agent.support.Provider;
import java.util.List;

/** OpenCode, which works with many providers. */
public final class OpenCodeAgent implements Agent {
  @Override
  public String name() {
    return "opencode";
  }

  @Override
  public List<String> keyVariables() {
    return Provider.keyVariables();
  }

  @Override
  public List<String> endpointVariables() {
    return Provider.endpointVariables();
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
