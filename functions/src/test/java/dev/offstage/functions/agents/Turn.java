package dev.offstage.functions.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Collectors;

/** All the events of a finished turn. */
record Turn(List<JsonNode> events, String phase) {
  Turn ended(String expectedPhase) {
    assertThat(phase).as("phase after %s", events).isEqualTo(expectedPhase);
    assertThat(all("end")).containsExactly(events.get(events.size() - 1));
    return this;
  }

  List<JsonNode> all(String type) {
    return events.stream().filter(event -> event.path("type").asText().equals(type)).toList();
  }

  String joined(String type, String field) {
    return all(type).stream()
        .map(event -> event.path(field).asText())
        .collect(Collectors.joining());
  }

  /** The {@code tool_end} of a shell command. */
  JsonNode endOf(String command) {
    for (JsonNode start : all("tool_start")) {
      for (JsonNode end : all("tool_end")) {
        if (start.at("/input/command").asText().equals(command)
            && start.get("id").equals(end.get("id"))) {
          return end;
        }
      }
    }
    throw new AssertionError("No end of " + command + " in " + events);
  }
}
