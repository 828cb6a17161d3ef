package dev.offstage.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What holds for every agent, shown with agents that do as each test says. */
class EventReaderTest {
  private static final int SMALLEST_PAGE = 128_000 - 4096;
  private static final Cursor START = Cursor.beginningOf("t".repeat(80), "launch");

  private record Scripted(BiConsumer<JsonNode, Transcript> reading) implements Agent {
    @Override
    public String name() {
      return "scripted";
    }

    @Override
    public List<String> keyVariables() {
      return List.of();
    }

    @Override
    public Launch launch(TurnPlan turn) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void read(JsonNode line, Transcript transcript) {
      reading.accept(line, transcript);
    }
  }

  private static void say(JsonNode line, Transcript out) {
    out.token(line.path("say").asText());
  }

  /** Polls a finished log in the smallest pages, carrying the cursor as a string. */
  private static List<Event> read(byte[] log, BiConsumer<JsonNode, Transcript> reading) {
    TurnContext turn = new TurnContext(new Scripted(reading), Conversation.NONE, 60);
    List<Event> events = new ArrayList<>();
    for (Cursor cursor = START; cursor.phase().isActive(); ) {
      EventReader reader = EventReader.paging(turn, cursor, SMALLEST_PAGE);
      reader.feed(Arrays.copyOfRange(log, (int) cursor.offset(), log.length));
      reader.finish(JobExit.exited(0, log.length, ""));
      assertThat(reader.events().stream().mapToLong(e -> ReplySize.of(e.toJson()) + 1).sum())
          .isBetween(1L, (long) SMALLEST_PAGE);
      events.addAll(reader.events());
      cursor = Cursor.decode("s", reader.cursor().encode("s"));
    }
    return events;
  }

  private static List<Event> read(BiConsumer<JsonNode, Transcript> reading) {
    return read("{}\n".getBytes(UTF_8), reading);
  }

  private static String text(List<Event> events) {
    return events.stream()
        .map(e -> e instanceof Event.Token token ? token.text() : "")
        .collect(Collectors.joining());
  }

  @Test
  void oneLineOfLongTextIsSplitOverPagesAndNeverCut() {
    String text = "\"👋\\é\u0001".repeat(40_000);

    List<Event> events = read((line, out) -> out.token(text));

    assertThat(text(events).equals(text)).isTrue();
    assertThat(events)
        .noneMatch(e -> e instanceof Event.Token t && Character.isLowSurrogate(t.text().charAt(0)));
  }

  @Test
  void aToolValueIsWholeAtTheLimitAndCutJustPastIt() {
    String atLimit = "x".repeat(65_536 - 2);

    List<Event> events =
        read(
            (line, out) -> {
              out.toolEnd("a", atLimit, false, null);
              out.toolEnd("b", atLimit + "x", false, null);
              out.toolEnd("c", "\\".repeat(32_000), false, null);
            });

    assertThat(
            events.stream()
                .filter(Event.ToolEnd.class::isInstance)
                .map(e -> ((Event.ToolEnd) e).truncated()))
        .containsExactly(false, true, true);
  }

  @Test
  void aCutInputKeepsItsShortFields() {
    ObjectNode input = Json.object().put("content", "x".repeat(900_000)).put("path", "a.txt");

    Event.ToolStart start =
        (Event.ToolStart) read((line, out) -> out.toolStart("a", "Write", input, null)).get(0);

    assertThat(start.truncated()).isTrue();
    assertThat(start.name()).isEqualTo("write");
    assertThat(start.input().path("path").asText()).isEqualTo("a.txt");
    assertThat(start.input().path("content").asText()).hasSizeBetween(10_000, 65_536);
  }

  @Test
  void everyEndHasOneStartHoweverManyCallsAreOpen() {
    List<Event> events =
        read(
            (line, out) -> {
              for (int i = 0; i < 100; i++) {
                out.toolStart("id" + i, "Bash", Json.object(), null);
              }
              for (int i = 0; i <= 100; i++) {
                out.toolEnd("id" + i, "", false, null);
              }
            });

    List<String> starts =
        events.stream()
            .filter(Event.ToolStart.class::isInstance)
            .map(e -> ((Event.ToolStart) e).id())
            .toList();
    assertThat(starts).hasSize(101).doesNotHaveDuplicates().endsWith("id100");
  }

  @Test
  void anApprovalWhoseHookDiedIsDeniedWhenTheTurnEnds() {
    List<Event> events =
        read(
            "{\"ask\":\"answered\"}\n{\"ask\":\"orphan\"}\n{}\n".getBytes(UTF_8),
            (line, out) -> {
              if (line.has("ask")) {
                out.approvalRequest(line.path("ask").asText(), "Bash", Json.object());
              } else {
                out.token("A page's worth. ".repeat(20_000));
                out.approvalResult("answered", true, null);
              }
            });

    assertThat(events)
        .filteredOn(Event.ApprovalResult.class::isInstance)
        .containsExactly(
            new Event.ApprovalResult("answered", true, null),
            new Event.ApprovalResult("orphan", false, "No answer came before the turn ended."));
  }

  @Test
  void theFullestCursorStaysUnderTwoKilobytes() {
    BiConsumer<JsonNode, Transcript> fills =
        (line, out) -> {
          for (int i = 0; i < 1000; i++) {
            out.toolStart("id" + i, "twelve-bytes", Json.object(), null);
            out.remember("key" + i, "\"");
            out.approvalRequest("%032d".formatted(i), "Bash", Json.object());
          }
          out.setUsage(
              new Event.Usage(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE, 1234567.123456789));
          Streamed.WORDS.delta(out, "\uffff".repeat(200_001));
          Streamed.REASONING.delta(out, "\uffff".repeat(200_001));
          out.fail(StopReason.COMMAND_FAILED, "👋\u0001".repeat(5000));
        };
    EventReader reader =
        EventReader.summarizing(
            new TurnContext(new Scripted(fills), Conversation.NONE, 60), START, "");
    reader.feed("{}\n".getBytes(UTF_8));

    assertThat(
            reader
                .cursor()
                .at(Long.MAX_VALUE / 4, 999_999, true, reader.cursor().state())
                .encode("s"))
        .hasSizeLessThan(2000)
        .matches("[A-Za-z0-9_-]+");
  }

  @Test
  void aLineOfExactlySixteenMebibytesIsReadAndALongerOneIsSkipped() {
    String line = "{\"say\":\"read\"}";
    String log = line + " ".repeat(EventReader.MAX_LINE_BYTES - line.length());

    List<Event> events =
        read((log + "\n" + log + " \n{\"say\":\"!\"}").getBytes(UTF_8), EventReaderTest::say);

    assertThat(events.stream().map(Event::type))
        .containsExactly("token", "notice", "token", "agent_crashed");
    assertThat(text(events)).isEqualTo("read!");
  }

  @Test
  void noiseAndBadBytesCostANoticeOrACharacterButNeverTheStream() {
    byte[] log =
        "banner\n\r\nglued{\"say\":\"a\"}\r\n{\"say\":\"b?\"}\n{\"say\":\n".getBytes(UTF_8);
    log[new String(log, UTF_8).indexOf('?')] = (byte) 0xFF;

    List<Event> events = read(log, EventReaderTest::say);

    assertThat(text(events)).isEqualTo("ab\uFFFD");
    assertThat(events.stream().filter(Event.Notice.class::isInstance)).hasSize(3);
  }

  @Test
  void anAlteredOrArbitraryCursorIsRefused() {
    String good = START.encode("s");
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      byte[] bytes = good.getBytes(UTF_8);
      if (i % 2 == 0) {
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 + random.nextInt(255));
      } else {
        bytes = new byte[random.nextInt(3000)];
        random.nextBytes(bytes);
      }
      String forged = new String(bytes, UTF_8);

      assertThatThrownBy(() -> Cursor.decode("s", forged))
          .isInstanceOf(OffstageException.class)
          .hasMessageContaining("cursor");
    }
  }

  @Test
  void aTurnsShareOfRunningTotalsIsNeverNegative() {
    Event.Usage before = new Event.Usage(100, 20, null, 0.1);

    assertThat(Usages.since(before, new Event.Usage(300, 60, null, 0.3)))
        .isEqualTo(new Event.Usage(200, 40, null, 0.2));
    assertThat(Usages.since(before, new Event.Usage(50, 10, null, 0.05)))
        .isEqualTo(new Event.Usage(50, 10, null, 0.05));
  }
}
