package dev.offstage.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.stream.ParserState.Flag;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads one line of a log: ours, the agent's, or noise. No line can stop a turn. */
final class LineParser {
  private static final int SHOWN_BYTES = 300;

  private final Agent agent;
  private final Recorder recorder;

  LineParser(Agent agent, Recorder recorder) {
    this.agent = agent;
    this.recorder = recorder;
  }

  void parse(byte[] bytes, int from, int to) {
    // A CLI may glue a JSON line to plain words that it printed without a newline.
    int brace = from;
    while (brace < to && bytes[brace] != '{') {
      brace++;
    }
    JsonNode line = brace < to ? objectIn(bytes, brace, to) : null;
    int noiseEnd = line == null ? to : brace;
    if (noiseEnd > from) {
      reportNoise(bytes, from, noiseEnd);
    }
    if (line == null) {
      return;
    }
    JsonNode own = line.path("offstage");
    if (own.isObject()) {
      readOwn(own);
      return;
    }
    recorder.state().set(Flag.LAUNCHED, true);
    try {
      agent.read(line, recorder);
    } catch (RuntimeException e) {
      reportNoise(bytes, brace, to);
    }
  }

  /** The lines that {@code run-turn.sh} writes before the agent's own. */
  private void readOwn(JsonNode line) {
    String message = line.path("message").asText("");
    switch (line.path("type").asText("")) {
      case "launched" -> {
        recorder.state().set(Flag.LAUNCHED, true);
        recorder.announce(line.path("conversationId").asText(""));
      }
      case "failed" -> {
        recorder.fail(message);
        recorder.state().set(Flag.SETUP_FAILED, true);
      }
      default -> recorder.notice(message);
    }
  }

  private void reportNoise(byte[] bytes, int from, int to) {
    String shown = new String(bytes, from, Math.min(to - from, SHOWN_BYTES), UTF_8).strip();
    if (!shown.isEmpty()) {
      recorder.notice("Could not read a line of output: " + shown);
    }
  }

  private static @Nullable JsonNode objectIn(byte[] bytes, int from, int to) {
    try {
      return Json.parse(bytes, from, to - from);
    } catch (IOException strictFailure) {
      try {
        // One byte that is not UTF-8 should cost one character, not the line.
        return Json.parse(new String(bytes, from, to - from, UTF_8));
      } catch (IOException e) {
        return null;
      }
    }
  }
}
