package dev.offstage.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.support.ByteReadingAgent;
import dev.offstage.internal.stream.ParserState.Flag;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads one line of a log: ours, the agent's, or noise. No line can stop a turn. */
final class LineParser {
  private static final int SHOWN_BYTES = 300;

  /** Enough to hold the whole of a key that begins in what is shown. */
  private static final int MASKED_BYTES = 64 * 1024;

  private final Agent agent;
  private final Recorder recorder;

  LineParser(Agent agent, Recorder recorder) {
    this.agent = agent;
    this.recorder = recorder;
  }

  void parse(byte[] bytes, int from, int to) {
    if (recorder.state().is(Flag.LAUNCHED)
        && agent instanceof ByteReadingAgent quick
        && quick.readBytes(bytes, from, to, recorder)) {
      return;
    }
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
      OwnLines.read(own, recorder);
      return;
    }
    recorder.launched();
    try {
      agent.read(line, recorder);
    } catch (RuntimeException e) {
      reportNoise(bytes, brace, to);
    }
  }

  private void reportNoise(byte[] bytes, int from, int to) {
    String words = new String(bytes, from, Math.min(to - from, MASKED_BYTES), UTF_8);
    String shown = Text.cut(recorder.masked(words), SHOWN_BYTES).strip();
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
        return LargeLine.parse(new String(bytes, from, to - from, UTF_8));
      } catch (IOException e) {
        return null;
      }
    }
  }
}
