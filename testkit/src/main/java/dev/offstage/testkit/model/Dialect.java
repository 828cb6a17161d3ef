package dev.offstage.testkit.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** How one API words an answer. */
interface Dialect {
  /** A server-sent event. A step's delay comes before each one that is a {@code chunk}. */
  record Frame(JsonNode data, boolean chunk) {}

  /** Adds the answer's events to {@code stream}, and returns the same answer as a single body. */
  JsonNode write(Answer answer, List<Frame> stream);

  static Dialect of(ModelRequest.Api api) {
    return switch (api) {
      case ANTHROPIC -> new AnthropicDialect();
      case RESPONSES -> new ResponsesDialect();
      case CHAT -> new ChatDialect();
      case GEMINI -> new GeminiDialect();
    };
  }

  /** An event that is named by its {@code type} field. */
  static Frame event(String type, Object... namesAndValues) {
    return new Frame(
        Trees.with(Trees.object("type", type), namesAndValues), type.equals("content_block_delta"));
  }
}
