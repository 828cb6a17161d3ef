package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.mask.StreamMask;
import dev.offstage.internal.stream.ParserState.Flag;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a log's bytes from a cursor on, in pieces cut anywhere, and gives one page of events and
 * the cursor after them. The events do not depend on how the log was cut or paged.
 */
public final class EventReader {
  static final int MAX_LINE_BYTES = 16 << 20;

  private static final int MAX_MESSAGE_BYTES = 64 * 1024;
  private static final int KEEP_NO_EVENTS = -1;

  private final TurnContext turn;
  private final Digest digest;
  private final Recorder recorder;
  private final LineParser parser;
  private final int maxBytes;
  private final List<Event> events = new ArrayList<>();

  private Cursor cursor;

  /** As of the cursor, which gets it sealed only when it is asked for. */
  private StreamMask streams;

  private long usedBytes;
  private boolean full;
  private @Nullable Outcome outcome;

  /** The bytes after the cursor that make no whole line yet. */
  private byte[] partial = new byte[0];

  private int partialLength;

  private EventReader(TurnContext turn, Cursor from, int maxBytes, JsonNode saved) {
    this.turn = turn;
    this.cursor = from;
    this.maxBytes = maxBytes;
    try {
      this.streams = StreamMask.resume(turn.mask(), from.heldBack(), EventSizes::split);
    } catch (IllegalArgumentException e) {
      throw Cursor.invalid();
    }
    this.digest = new Digest(saved);
    this.recorder = new Recorder(turn.before(), turn.mask(), from.state(), digest);
    this.parser = new LineParser(turn.agent(), recorder);
  }

  /** A reader whose events take at most {@code maxBytes} of a reply, though there is always one. */
  public static EventReader paging(TurnContext turn, Cursor from, int maxBytes) {
    return new EventReader(turn, from, maxBytes, Json.object());
  }

  /** A reader that keeps no events, only what they add up to. */
  public static EventReader summarizing(TurnContext turn, Cursor from, String lastMessage) {
    return summarizing(turn, from, Json.object().put("text", lastMessage));
  }

  /** The same, carrying on from the {@link #digest} of a reader that stopped at {@code from}. */
  public static EventReader summarizing(TurnContext turn, Cursor from, JsonNode digest) {
    return new EventReader(turn, from, KEEP_NO_EVENTS, digest);
  }

  /** The offset in the log of the byte that {@link #feed} expects next. */
  public long nextOffset() {
    return cursor.offset() + partialLength;
  }

  /** Whether it takes no more bytes: the page is full, or the final event is behind the cursor. */
  public boolean isDone() {
    return full || outcome != null || !cursor.phase().isActive();
  }

  public void feed(byte[] bytes) {
    for (int from = 0; from < bytes.length && !isDone(); ) {
      // Lines end at this byte alone: U+2028 and its kin are text.
      int end = LineEnds.end(bytes, from);
      boolean whole = end < bytes.length;
      if (cursor.inSkippedLine() || partialLength + end - from > MAX_LINE_BYTES) {
        skip(end - from, whole);
      } else if (whole && partialLength == 0) {
        readLine(bytes, from, end, 1);
      } else {
        hold(bytes, from, end);
        if (whole) {
          readLine(partial, 0, partialLength, 1);
        }
      }
      from = end + 1;
    }
  }

  /** Adds the final event, once every byte up to the exit record's length has been fed. */
  public void finish(JobExit exit) {
    if (partialLength > 0 && !isDone()) {
      readLine(partial, 0, partialLength, 0);
    }
    if (isDone()) {
      return;
    }
    Outcome decided = Outcome.of(turn, recorder.state(), exit);
    List<Event> last = streams.copy().rest();
    String unanswered = recorder.state().openApproval();
    if (unanswered != null) {
      last.add(
          new Event.ApprovalResult(unanswered, false, "No answer came before the turn ended."));
    }
    last.addAll(decided.events(usage()));
    if (take(last)) {
      outcome = decided;
    }
  }

  public List<Event> events() {
    return List.copyOf(events);
  }

  public boolean hasEvents() {
    return !events.isEmpty();
  }

  /** The place after the events so far. */
  public Cursor cursor() {
    return outcome == null ? resumePoint() : cursor.pastTheEnd(outcome.phase());
  }

  /** The place after the lines so far, from which another reader would reach the same outcome. */
  public Cursor resumePoint() {
    return cursor.holdingBack(streams.seal());
  }

  /** Set once {@link #finish} has added the final event. */
  public @Nullable Outcome outcome() {
    return outcome;
  }

  public @Nullable Usage usage() {
    return recorder.state().usage;
  }

  /** The agent's last message, cut at 64 KiB. */
  public String lastMessage() {
    String said = digest.lastMessage();
    boolean whole = outcome != null || recorder.state().is(Flag.MESSAGE_ENDED);
    return Text.cut(
        whole ? turn.mask().apply(said) : turn.mask().applyToUnfinished(said), MAX_MESSAGE_BYTES);
  }

  /** Whether the lines so far hold a word or a tool call of the agent's. */
  public boolean sawWork() {
    return recorder.hasWorked();
  }

  /** The approvals that wait for an answer. There are none once the turn is over. */
  public List<Event.ApprovalRequest> waitingFor() {
    return outcome == null ? digest.waitingFor() : List.of();
  }

  /** The final answer as a value, if the CLI has its own structured output. */
  public @Nullable JsonNode answer() {
    return digest.answer();
  }

  /** What to save beside {@link #resumePoint}. */
  public ObjectNode digest() {
    return digest.toJson();
  }

  /** What the next turn should resume, as far as the lines read tell. */
  public Conversation conversation() {
    Conversation logged = recorder.conversationSoFar();
    return outcome == null ? logged : outcome.next(turn.before(), logged);
  }

  private void readLine(byte[] bytes, int from, int to, int terminator) {
    recorder.beginLine(cursor.offset());
    parser.parse(bytes, from, to);
    partialLength = 0;
    StreamMask after = streams.copy();
    List<Event> made =
        maxBytes == KEEP_NO_EVENTS
            ? List.of()
            : after.apply(recorder.events(), recorder.state().is(Flag.MESSAGE_ENDED));
    for (int i = cursor.delivered(); i < made.size(); i++) {
      if (!take(List.of(made.get(i)))) {
        // The next page reads this line again, from the state before it, and drops what it has had.
        cursor = cursor.at(cursor.offset(), i, false, cursor.state());
        return;
      }
    }
    streams = after;
    advance(to - from + terminator, false);
  }

  private void skip(int length, boolean lineEnds) {
    Event notice = new Event.Notice("Skipped a line of output longer than 16 MiB.");
    if (cursor.inSkippedLine() || take(List.of(notice))) {
      advance((long) partialLength + length + (lineEnds ? 1 : 0), !lineEnds);
    }
    partialLength = 0;
  }

  private void advance(long bytes, boolean inSkippedLine) {
    cursor = cursor.at(cursor.offset() + bytes, 0, inSkippedLine, recorder.state().copy());
  }

  private void hold(byte[] bytes, int from, int to) {
    int needed = partialLength + to - from;
    if (needed > partial.length) {
      partial =
          Arrays.copyOf(partial, Math.min(MAX_LINE_BYTES, Math.max(needed, 2 * partial.length)));
    }
    System.arraycopy(bytes, from, partial, partialLength, to - from);
    partialLength = needed;
  }

  /** Adds all of the events to the page, or none. */
  private boolean take(List<Event> more) {
    if (maxBytes == KEEP_NO_EVENTS) {
      return true;
    }
    for (Event event : more) {
      usedBytes += ReplySize.of(event.toJson()) + ",".length();
    }
    full = usedBytes > maxBytes && hasEvents();
    return !full && events.addAll(more);
  }
}
