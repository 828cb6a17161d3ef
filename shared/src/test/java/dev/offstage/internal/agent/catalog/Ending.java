package dev.offstage.internal.agent.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobExit.Reason;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** A log and the exit of its process, and what they give when they are read to the end. */
@SuppressWarnings("ArrayRecordComponent")
record Ending(String agent, Conversation before, byte[] log, JobExit exit) {
  /** One of the runs in {@code recordings/endings}. */
  static Ending recorded(String name, Reason reason, int code) {
    try (InputStream in =
        Ending.class.getResourceAsStream("/recordings/endings/" + name + ".jsonl")) {
      byte[] log = in.readAllBytes();
      String agent = name.substring(0, name.indexOf('.'));
      return new Ending(
          agent, Conversation.NONE, log, new JobExit(reason, code, log.length, false, ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Ending recorded(String name) {
    return recorded(name, Reason.EXIT, 0);
  }

  /** These lines, behind the one that says that the agent was launched, and then exit code 0. */
  static Ending of(String agent, String... lines) {
    byte[] log = Replay.log("{`offstage`:{`type`:`launched`}}\n" + String.join("\n", lines));
    return new Ending(agent, Conversation.NONE, log, JobExit.exited(0, log.length, ""));
  }

  Ending by(Reason reason, int code, String output) {
    return new Ending(agent, before, log, new JobExit(reason, code, log.length, false, output));
  }

  Ending after(Conversation conversation) {
    return new Ending(agent, conversation, log, exit);
  }

  /** The log as far as the first line that holds these words. */
  Ending upTo(String words) {
    int end = Replay.endOfLine(log, new String(log, ISO_8859_1).indexOf(words));
    return new Ending(agent, before, Arrays.copyOf(log, end), exit);
  }

  EventReader read() {
    return readFrom(Cursor.beginningOf("turn", "launch"));
  }

  EventReader readFrom(Cursor cursor) {
    EventReader reader = reader(cursor);
    reader.feed(Arrays.copyOfRange(log, (int) cursor.offset(), log.length));
    reader.finish(exit);
    return reader;
  }

  /** A poll made when only this much of the log had been written. */
  EventReader readUpTo(int length) {
    EventReader reader = reader(Cursor.beginningOf("turn", "launch"));
    reader.feed(Arrays.copyOf(log, length));
    return reader;
  }

  StopReason reason() {
    return read().outcome().stopReason();
  }

  String error() {
    return read().outcome().error();
  }

  Conversation next() {
    return read().conversation();
  }

  Replay replay() {
    EventReader reader = read();
    return new Replay(reader.events(), reader.cursor().phase(), reader.conversation());
  }

  List<String> notices() {
    return replay().all(Event.Notice.class).stream().map(Event.Notice::message).toList();
  }

  private EventReader reader(Cursor cursor) {
    return EventReader.paging(new TurnContext(Agents.named(agent), before, 60, 5), cursor, 4 << 20);
  }
}
