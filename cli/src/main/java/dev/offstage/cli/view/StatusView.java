package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.EscapeFilter;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.internal.util.Json;
import java.math.BigDecimal;
import java.util.Map;
import java.util.stream.Collectors;

/** A turn's status: a line for each field, then the last message. */
public final class StatusView {
  private StatusView() {}

  public static String describe(JsonNode status) {
    StringBuilder lines = new StringBuilder();
    for (Map.Entry<String, JsonNode> field : status.properties()) {
      if (!field.getKey().equals("text")) {
        String shown = Escapes.label(shown(field.getKey(), field.getValue()));
        lines.append(String.format("%-10s %s", field.getKey() + ":", shown)).append('\n');
      }
    }
    String text = new EscapeFilter().filter(status.path("text").asText()).stripTrailing();
    return text.isEmpty() ? lines.toString() : lines + "\n" + text + "\n";
  }

  private static String shown(String name, JsonNode value) {
    return switch (name) {
      case "usage" ->
          value
              .propertyStream()
              .map(it -> "\"" + it.getKey() + "\":" + plain(it.getValue()))
              .collect(Collectors.joining(",", "{", "}"));
      case "waitingFor" ->
          value
              .valueStream()
              .map(
                  call ->
                      "approval "
                          + call.path("id").asText()
                          + " of "
                          + TurnView.callOf(call.path("name").asText(), call.path("input")))
              .collect(Collectors.joining("; "));
      case "output" -> Json.text(value);
      default -> value.isValueNode() ? value.asText() : Json.text(value);
    };
  }

  /** Java would write a small cost as 8.0E-4. */
  private static String plain(JsonNode value) {
    return value.isFloatingPointNumber()
        ? BigDecimal.valueOf(value.asDouble()).stripTrailingZeros().toPlainString()
        : Json.text(value);
  }
}
