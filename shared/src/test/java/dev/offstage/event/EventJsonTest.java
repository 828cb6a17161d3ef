package dev.offstage.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import dev.offstage.internal.util.Json;
import dev.offstage.session.EventPage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventJsonTest {
  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final JsonNode INPUT = Json.object().put("command", "ls");
  private static final List<Event> EVENTS =
      List.of(
          new Event.Session("c1"),
          new Event.Token("a\n😀"),
          new Event.Reasoning("hm"),
          new Event.ToolStart("1", "shell", INPUT, "parent", true),
          new Event.ToolStart("1", "shell", INPUT, null, false),
          new Event.ToolDelta("1", "a"),
          new Event.ToolEnd("1", "shell", "out", true, "parent", true),
          new Event.ToolEnd("1", null, "", false, null, false),
          new Event.Usage(1, 2, 3L, 0.0008),
          new Event.Usage(1, 2, null, null),
          new Event.Notice("note"),
          new Event.ApprovalRequest("a", "shell", INPUT, true),
          new Event.ApprovalResult("a", false, "no"),
          new Event.End("cancelled"),
          new Event.End(null),
          new Event.AgentCrashed("signal 9", "tail"),
          new Event.Unknown(Json.object().put("type", "later").put("n", 1)));

  @Test
  void aPlainMapperWritesEveryEventAsTheRoutesDoAndReadsItBack() throws Exception {
    assertThat(EVENTS)
        .<Class<?>>map(Event::getClass)
        .containsOnly(Event.class.getDeclaredClasses());
    for (Event event : EVENTS) {
      String json = MAPPER.writeValueAsString(event);

      assertThat(MAPPER.readTree(json)).isEqualTo(MAPPER.readTree(Json.text(event.toJson())));
      assertThat(MAPPER.readValue(json, Event.class)).isEqualTo(event);
      assertThat(MAPPER.readValue(json, event.getClass())).isEqualTo(event);
    }
    assertThat(
            MAPPER.readValue(
                MAPPER.writeValueAsString(EVENTS), new TypeReference<List<Event>>() {}))
        .isEqualTo(EVENTS);
  }

  @Test
  void aPageOfEventsIsReadBackToo() throws Exception {
    EventPage page = new EventPage("first", EVENTS, RunPhase.RUNNING, "cursor");

    assertThat(MAPPER.readValue(MAPPER.writeValueAsString(page), EventPage.class)).isEqualTo(page);
  }

  @Test
  void anEventThatWasStoredWithoutItsTypeIsStillReadAsItsOwnClass() throws Exception {
    assertThat(MAPPER.readValue("{\"id\":\"1\",\"text\":\"a\"}", Event.ToolDelta.class))
        .isEqualTo(new Event.ToolDelta("1", "a"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          []                           | with a type
          {"type":7}                   | with a type
          {"type":"token"}             | has no text
          {"type":"end"}               | is no Token
          """)
  void whatIsNoSuchEventIsRefusedWithItsCause(String json, String cause) {
    assertThatThrownBy(() -> MAPPER.readValue(json, Event.Token.class))
        .isInstanceOf(MismatchedInputException.class)
        .hasMessageContaining(cause);
  }
}
