package dev.offstage.internal.agent.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/** What a log gives when it is read to the end. */
record Replay(List<Event> events, RunPhase phase, Conversation next) {
  /** Reads a line a poll, so whatever a parser needs must survive in the cursor. */
  static Replay of(String agent, int exitCode, String... lines) {
    return after(Conversation.NONE, agent, exitCode, lines);
  }

  static Replay after(Conversation before, String agent, int exitCode, String... lines) {
    byte[] log = log(lines);
    Replay whole = atOnce(agent, before, log, exitCode);
    assertThat(inPolls(agent, before, log, exitCode, at -> endOfLine(log, at)))
        .isEqualTo(whole.events);
    return whole;
  }

  static Replay atOnce(String agent, Conversation before, byte[] log, int exitCode) {
    EventReader reader = reader(agent, before, Cursor.beginningOf("turn", "launch"));
    reader.feed(log);
    reader.finish(JobExit.exited(exitCode, log.length, ""));
    return new Replay(reader.events(), reader.cursor().phase(), reader.conversation());
  }

  /** Each poll is a new reader, with only the cursor's string, on a log that {@code grow}s. */
  static List<Event> inPolls(
      String agent, Conversation before, byte[] log, int exitCode, IntUnaryOperator grow) {
    List<Event> events = new ArrayList<>();
    Cursor cursor = Cursor.beginningOf("t".repeat(80), "l".repeat(36));
    for (int written = 0; cursor.phase().isActive(); ) {
      written = Math.min(log.length, grow.applyAsInt(written));
      EventReader reader = reader(agent, before, cursor);
      reader.feed(Arrays.copyOfRange(log, (int) cursor.offset(), written));
      if (written == log.length) {
        reader.finish(JobExit.exited(exitCode, log.length, ""));
      }
      events.addAll(reader.events());
      String text = reader.cursor().encode("session");
      assertThat(text.length()).isLessThan(2048);
      cursor = Cursor.decode("session", text);
    }
    return events;
  }

  /** Whether a CLI that went quiet after these lines would be taken to be done. */
  static boolean looksFinished(String agent, String... lines) {
    EventReader reader = reader(agent, Conversation.NONE, Cursor.beginningOf("turn", "launch"));
    reader.feed(log(lines));
    return reader.cursor().agentHasFinished();
  }

  /** Lines are written with backticks for double quotes. */
  static byte[] log(String... lines) {
    return (String.join("\n", lines) + "\n").replace('`', '"').getBytes(UTF_8);
  }

  static int endOfLine(byte[] log, int from) {
    int end = from;
    while (end < log.length && log[end] != '\n') {
      end++;
    }
    return end + 1;
  }

  private static EventReader reader(String agent, Conversation before, Cursor cursor) {
    return EventReader.paging(new TurnContext(Agents.named(agent), before, 60), cursor, 4 << 20);
  }

  <T extends Event> List<T> all(Class<T> type) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }

  String text() {
    return all(Event.Token.class).stream().map(Event.Token::text).collect(Collectors.joining());
  }

  String reasoning() {
    return all(Event.Reasoning.class).stream()
        .map(Event.Reasoning::text)
        .collect(Collectors.joining());
  }

  String liveOutput() {
    return all(Event.ToolDelta.class).stream()
        .map(Event.ToolDelta::text)
        .collect(Collectors.joining());
  }

  /** The error without its last line, which says what to do. */
  String cause() {
    return error().substring(0, error().lastIndexOf('\n'));
  }

  /** The error of the closing {@code end} event. */
  String error() {
    return ((Event.End) events.get(events.size() - 1)).error();
  }
}
