package dev.offstage.internal.agent.claude;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ByteReadingAgent;
import java.util.List;

/** Anthropic's Claude Code. */
public final class ClaudeAgent implements ByteReadingAgent {
  @Override
  public String name() {
    return "claude";
  }

  @Override
  public List<String> keyVariables() {
    return ClaudeLaunch.KEYS;
  }

  @Override
  public List<String> endpointVariables() {
    return List.of("ANTHROPIC_BASE_URL");
  }

  @Override
  public boolean takesSchema() {
    return true;
  }

  @Override
  public Launch launch(TurnPlan turn) {
    return ClaudeLaunch.of(turn);
  }

  @Override
  public void read(JsonNode line, Transcript transcript) {
    ClaudeParser.read(line, transcript);
  }

  @Override
  public boolean readBytes(byte[] log, int from, int to, Transcript transcript) {
    return DeltaParser.read(log, from, to, transcript);
  }
}
