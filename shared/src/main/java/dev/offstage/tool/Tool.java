package dev.offstage.tool;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import java.util.Optional;

/** Something that a model or a caller can do in a sandbox. Get one from a {@code Workspace}. */
public interface Tool {
  String name();

  /** For a model: when to use the tool, when not to, and how. */
  String description();

  /** The JSON Schema of the input. */
  ObjectNode inputSchema();

  /**
   * Runs the tool. A call that fails or is blocked is a result. A null field counts as absent.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad field
   */
  ToolResult call(JsonNode input);

  /**
   * The message with which {@link #call} would be blocked, if it would. Runs nothing of the call,
   * but may ask the sandbox where its paths lead. Refuses bad input as {@code call} does.
   */
  default Optional<String> whyBlocked(JsonNode input) {
    return Optional.empty();
  }
}
