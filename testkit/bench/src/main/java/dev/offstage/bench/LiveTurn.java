package dev.offstage.bench;

import static java.nio.file.StandardOpenOption.APPEND;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A running turn to whose log the benchmark adds news, and a reader that keeps up with it. */
final class LiveTurn {
  static final int NEWS_BYTES = 1000;
  static final String NEWS = "n".repeat(NEWS_BYTES - ClaudeLog.textDelta("").length);

  private final Functions functions;
  private final JsonNode start;
  private JsonNode page;

  LiveTurn(Functions functions, JsonNode start) throws IOException {
    this.functions = functions;
    this.start = start;
    this.page = start;
    do {
      poll(0);
    } while (!page.path("events").isEmpty());
  }

  String sandboxId() {
    return start.path("sandboxId").asText();
  }

  Path log() {
    return Path.of(start.path("outputFile").asText());
  }

  /** The last reply, from which the next poll goes on. */
  JsonNode page() {
    return page;
  }

  /** Appends one line of 1 KB, as the agent would. */
  void addNews() throws IOException {
    Files.write(log(), ClaudeLog.textDelta(NEWS), APPEND);
  }

  /** The words that the next poll brings. */
  String poll(int waitSeconds) throws IOException {
    page = functions.poll(page, waitSeconds);
    return Functions.tokensOf(page);
  }

  /** Adds news, and gives the milliseconds that a poll takes to bring it. */
  double timePoll() throws IOException {
    addNews();
    long began = System.nanoTime();
    String words = poll(0);
    double millis = Samples.millisSince(began);
    Rig.check(words.equals(NEWS), "A poll did not bring the news.");
    return millis;
  }
}
