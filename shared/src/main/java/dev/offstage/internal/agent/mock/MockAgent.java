package dev.offstage.internal.agent.mock;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import java.util.List;

/** Streams the prompt back a word at a time; with the model {@code slow}, a word a second. */
public final class MockAgent implements Agent {
  /** Past this many words a token holds several, which keeps the log near the prompt's size. */
  private static final int MAX_TOKENS = 20_000;

  @Override
  public String name() {
    return "mock";
  }

  @Override
  public List<String> keyVariables() {
    return List.of();
  }

  /** So that the prompt comes back as it is, and can play the part of an answer. */
  @Override
  public boolean takesSchema() {
    return true;
  }

  @Override
  public Launch launch(TurnPlan turn) {
    return Launch.of(Script.load(MockAgent.class, "mock.sh"))
        .args("slow".equals(turn.model()) ? "slow" : "fast")
        .stdin(linesFor(turn.prompt()))
        .conversationId(turn.sessionId())
        .build();
  }

  @Override
  public void read(JsonNode line, Transcript transcript) {
    transcript.token(line.path("say").asText(""));
    if (line.path("done").asBoolean()) {
      transcript.succeed();
    }
  }

  private static String linesFor(String prompt) {
    int words = 0;
    for (int at = 0; at < prompt.length(); at = endOfWord(prompt, at)) {
      words++;
    }
    int wordsPerToken = 1 + words / MAX_TOKENS;
    StringBuilder lines = new StringBuilder();
    for (int start = 0, end = 0; start < prompt.length(); start = end) {
      for (int word = 0; word < wordsPerToken; word++) {
        end = endOfWord(prompt, end);
      }
      lines.append(Json.text(Json.object().put("say", prompt.substring(start, end)))).append('\n');
    }
    return lines.toString();
  }

  /** A word takes the white space after it. */
  private static int endOfWord(String text, int start) {
    int end = start;
    while (end < text.length() && !Character.isWhitespace(text.charAt(end))) {
      end++;
    }
    while (end < text.length() && Character.isWhitespace(text.charAt(end))) {
      end++;
    }
    return end;
  }
}
