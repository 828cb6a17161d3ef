package dev.offstage.agent.codex;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.agent.Agent;
import dev.offstage.agent.Launch;
import dev.offstage.agent.Transcript;
import dev.offstage.agent.TurnPlan;
import dev.offstage.agent.support.Provider;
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
    return List.of(Provider.OPENAI.endpointVariable);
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
