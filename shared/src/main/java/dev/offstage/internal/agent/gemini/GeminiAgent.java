package dev.offstage.internal.agent.gemini;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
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
    return List.of(ModelVendor.GOOGLE.endpointVariable);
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
