package dev.offstage.agent.gemini;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.agent.Agent;
import dev.offstage.agent.Launch;
import dev.offstage.agent.Transcript;
import dev.offstage.agent.TurnPlan;
import dev.offstage.agent.support.Provider;
import java.util.List;

/** Google's Gemini CLI. */
public final class GeminiAgent implements Agent {
  @Override
  public String name() {
    return "gemini";
  }

  @Override
  public List<String> keyVariables() {
    return GeminiLaunch.KEYS;
  }

  @Override
  public List<String> endpointVariables() {
    return List.of(Provider.GOOGLE.endpointVariable);
  }

  @Override
  public Launch launch(TurnPlan turn) {
    return GeminiLaunch.of(turn);
  }

  @Override
  public void read(JsonNode line, Transcript transcript) {
    GeminiParser.read(line, transcript);
  }
}
