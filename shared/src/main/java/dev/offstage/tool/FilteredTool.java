package dev.offstage.tool;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A tool whose every word passes through a filter. */
record FilteredTool(Tool tool, UnaryOperator<String> filter) implements Tool {
  @Override
  public String name() {
    return tool.name();
  }

  @Override
  public String description() {
    return tool.description();
  }

  @Override
  public ObjectNode inputSchema() {
    return tool.inputSchema();
  }

  @Override
  public ToolResult call(JsonNode input) {
    return tool.call(input).filtered(filter);
  }

  @Override
  public Optional<String> whyBlocked(JsonNode input) {
    return tool.whyBlocked(input).map(filter);
  }
}
