package dev.offstage.internal.agent.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** No output, however odd, breaks a parser or the promises that hold for every turn. */
class ParserPropertyTest {
  private static final String AGENTS = "dev.offstage.internal.agent.catalog.Recording#AGENTS";

  private static final String ODD_VALUES =
      """
      [null, true, false, 0, -1, 1e400, 99999999999999999999999, "", "text", "\\ud83d", [], {},
       [null], [[1]], ["text"], {"message": {"message": []}}, {"text": 7}, [{"type": "text"}]]
      """;

  /** The fields that say what a line is, or how the turn went. */
  private static final Set<String> DECIDING =
      Set.of(
          "type",
          "is_error",
          "error",
          "reason",
          "part",
          "aborted",
          "metadata",
          "inference",
          "terminal_reason");

  private final Random random = new Random(7);
  private final JsonNode oddValues = Json.parse(ODD_VALUES);

  ParserPropertyTest() throws IOException {}

  @ParameterizedTest
  @FieldSource(AGENTS)
  void fieldsOfAnyTypeAndLinesInAnyOrderAreRead(String agent) throws IOException {
    List<JsonNode> pool = new ArrayList<>();
    for (Recording recording : Recording.all().filter(r -> r.agent().equals(agent)).toList()) {
      pool.addAll(lines(recording));
    }
    for (int round = 0; round < 60; round++) {
      Collections.shuffle(pool, random);
      byte[] log = log(pool.stream().limit(25).map(line -> mutated(line, Set.of())).toList());

      Replay replay = wellFormed(agent, log);

      // This notice would mean that the parser threw.
      assertThat(replay.all(Event.Notice.class))
          .noneMatch(notice -> notice.message().startsWith("Could not read"));
    }
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void fieldsOfAnotherTypeDoNotHideTheEnd(String agent) throws IOException {
    List<JsonNode> lines = lines(Recording.of(agent, "files"));
    for (int round = 0; round < 25; round++) {
      byte[] log = log(lines.stream().map(line -> mutated(line, DECIDING)).toList());

      assertThat(wellFormed(agent, log).phase()).isEqualTo(RunPhase.COMPLETED);
    }
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void unknownLinesAndArbitraryBytesChangeNothingButTheNotices(String agent) throws IOException {
    Recording recording = Recording.of(agent, "shell_ok");
    for (int round = 0; round < 15; round++) {
      ByteArrayOutputStream log = new ByteArrayOutputStream();
      for (JsonNode line : lines(recording)) {
        log.writeBytes(Json.bytes(((ObjectNode) line).set("new_field", odd())));
        byte[] noise = new byte[random.nextInt(200)];
        random.nextBytes(noise);
        log.writeBytes("\n{\"type\":\"new_line\",\"message\":\"x\"}\n".getBytes(UTF_8));
        log.writeBytes(noise);
        log.write('\n');
      }

      assertThat(wellFormed(agent, log.toByteArray()).events())
          .filteredOn(event -> !(event instanceof Event.Notice))
          .isEqualTo(recording.replay().events());
    }
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void aDamagedLogStillEndsOnce(String agent) {
    for (int round = 0; round < 15; round++) {
      byte[] log = Recording.of(agent, "shell_ok").log();
      for (int damaged = 0; damaged < 12; damaged++) {
        log[random.nextInt(log.length)] = (byte) random.nextInt();
      }
      wellFormed(agent, log);
    }
  }

  /** One final event, no tool's end before its start, and the same events in any polls. */
  private Replay wellFormed(String agent, byte[] log) {
    Replay replay = Replay.atOnce(agent, Conversation.NONE, log, 0);
    List<Event> events = replay.events();
    assertThat(events)
        .filteredOn(event -> event instanceof Event.End || event instanceof Event.AgentCrashed)
        .containsExactly(events.get(events.size() - 1));
    Set<String> started = new HashSet<>();
    for (Event event : events) {
      if (event instanceof Event.ToolStart start) {
        started.add(start.id());
      } else if (event instanceof Event.ToolEnd end) {
        assertThat(started).contains(end.id());
      }
    }
    int longest = log.length / 4;
    assertThat(
            Replay.inPolls(
                agent, Conversation.NONE, log, 0, at -> at + 1 + random.nextInt(longest)))
        .isEqualTo(events);
    return replay;
  }

  private JsonNode mutated(JsonNode value, Set<String> kept) {
    if (value.isArray()) {
      ArrayNode copy = Json.array();
      value.forEach(each -> copy.add(random.nextInt(8) == 0 ? odd() : mutated(each, kept)));
      return copy;
    }
    if (!value.isObject()) {
      return value;
    }
    ObjectNode copy = Json.object();
    value
        .properties()
        .forEach(
            field -> {
              int fate = kept.contains(field.getKey()) ? 2 : random.nextInt(12);
              if (fate > 0) {
                copy.set(field.getKey(), fate == 1 ? odd() : mutated(field.getValue(), kept));
              }
            });
    return copy;
  }

  private JsonNode odd() {
    return oddValues.get(random.nextInt(oddValues.size()));
  }

  private static List<JsonNode> lines(Recording recording) throws IOException {
    List<JsonNode> lines = new ArrayList<>();
    for (String line : new String(recording.log(), UTF_8).lines().toList()) {
      lines.add(Json.parse(line));
    }
    return lines;
  }

  private static byte[] log(List<JsonNode> lines) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    for (JsonNode line : lines) {
      log.writeBytes(Json.bytes(line));
      log.write('\n');
    }
    return log.toByteArray();
  }
}
