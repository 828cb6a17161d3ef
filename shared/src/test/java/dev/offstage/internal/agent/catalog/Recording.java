package dev.offstage.internal.agent.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/** One run of a real CLI against a scripted model, as its folder's index.json describes it. */
record Recording(String agent, String name, JsonNode about) {
  static final List<String> AGENTS =
      List.of("claude", "codex", "gemini", "goose", "opencode", "pi");

  static Stream<Recording> all() {
    return AGENTS.stream()
        .flatMap(
            agent ->
                scenarios(agent).properties().stream()
                    .map(each -> new Recording(agent, each.getKey(), each.getValue())));
  }

  static Recording of(String agent, String name) {
    return new Recording(agent, name, scenarios(agent).get(name));
  }

  byte[] log() {
    return read(agent, about.get("stdout").asText());
  }

  /** As a shell reports it. */
  int exitCode() {
    int code = about.get("exit_code").asInt();
    return code < 0 ? 128 - code : code;
  }

  Conversation before() {
    return about.has("resumes")
        ? of(agent, about.get("resumes").asText()).replay().next()
        : Conversation.NONE;
  }

  Replay replay() {
    return Replay.atOnce(agent, before(), log(), exitCode());
  }

  /** All that the scripted model said. */
  String said() {
    StringBuilder words = new StringBuilder();
    for (JsonNode step : about.get("steps_played")) {
      JsonNode say = about.get("script").get(step.asInt()).path("say");
      words.append(say.asText());
      say.forEach(chunk -> words.append(chunk.asText()));
    }
    return words.toString();
  }

  @Override
  public String toString() {
    return agent + "/" + name;
  }

  private static JsonNode scenarios(String agent) {
    try {
      return Json.parse(read(agent, "index.json")).get("scenarios");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] read(String agent, String file) {
    try (InputStream in =
        Recording.class.getResourceAsStream("/recordings/" + agent + "/" + file)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
