package dev.offstage.internal.agent.codex;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import java.util.List;

/** OpenAI's Codex CLI. */
public final class CodexAgent implements Agent {
  @Override
  public String name() {
    return "codex";
  }

  @Override
  public List<String> keyVariables() {
    return CodexLaunch.KEYS;
  }

  @Override
  public List<String> endpointVariables() {
    return List.of(ModelVendor.OPENAI.endpointVariable);
  }

  @Override
  public boolean takesSchema() {
    return true;
  }

  @Override
  public Launch launch(TurnPlan turn) {
    return CodexLaunch.of(turn);
  }

  @Override
  public void read(JsonNode line, Transcript transcript) {
    CodexParser.read(line, transcript);
  }
}
