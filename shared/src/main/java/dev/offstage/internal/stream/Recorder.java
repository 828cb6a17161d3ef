package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.TextSoFar;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.stream.ParserState.Flag;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one {@link Transcript}: makes well-formed events of whatever a parser reports. */
final class Recorder implements Transcript {
  private static final int MAX_NOTICE_BYTES = 2048;

  private final Conversation before;
  private final Mask mask;
  private final ParserState state;
  private final List<Event> events = new ArrayList<>();
  private final ToolEvents tools;
  private long lineOffset;

  // Only a reader of the whole log needs these three, so they stay out of the cursor.
  private final Digest digest;
  private @Nullable String conversationId;
  private Usage totals;

  Recorder(Conversation before, Mask mask, ParserState state, Digest digest) {
    this.before = before;
    this.mask = mask;
    this.state = state;
    this.digest = digest;
    this.tools = new ToolEvents(state, mask, events);
    this.conversationId = before.id();
    this.totals = before.totals();
  }

  /** Begins a line, and forgets the events of the one before. */
  void beginLine(long offset) {
    lineOffset = offset;
    events.clear();
  }

  List<Event> events() {
    return events;
  }

  ParserState state() {
    return state;
  }

  Conversation conversationSoFar() {
    return new Conversation(
        conversationId, totals, false, hasWorked() ? 0 : before.rejectionsSoFar());
  }

  /** Whatever is cut must be masked first, or the beginning of a key could be left. */
  String masked(String text) {
    return mask.apply(text);
  }

  void launched() {
    if (!state.is(Flag.LAUNCHED)) {
      state.set(Flag.LAUNCHED, true);
      state.set(Flag.NO_WORK, true);
      if (before.wasGivenUp()) {
        notice("This turn starts afresh: the earlier conversation was given up.");
      }
    }
  }

  /** Reports an id that we chose, which is no sign that the agent accepted it. */
  void announce(String id) {
    if (Conversation.isResumable(id)) {
      conversationId = id;
    }
    if (!id.isEmpty() && !state.is(Flag.SESSION_REPORTED)) {
      state.set(Flag.SESSION_REPORTED, true);
      events.add(new Event.Session(ToolEvents.label(id)));
    }
  }

  @Override
  public void conversation(String id) {
    if (!id.isEmpty()) {
      announce(id);
      state.set(Flag.RESPONDED, true);
    }
  }

  @Override
  public void token(String text) {
    if (text.isEmpty()) {
      return;
    }
    atWork();
    state.set(Flag.NO_WORK, false);
    if (state.is(Flag.MESSAGE_ENDED)) {
      state.set(Flag.MESSAGE_ENDED, false);
      digest.beginMessage();
    }
    for (String piece : EventSizes.split(text)) {
      events.add(new Event.Token(piece));
      digest.say(piece);
    }
  }

  @Override
  public void endMessage() {
    state.set(Flag.MESSAGE_ENDED, true);
  }

  @Override
  public void reasoning(String text) {
    for (String piece : EventSizes.split(text)) {
      atWork();
      events.add(new Event.Reasoning(piece));
    }
  }

  @Override
  public void toolStart(String id, String name, JsonNode input, @Nullable String parentId) {
    atWork();
    state.set(Flag.NO_WORK, false);
    if (parentId == null) {
      endMessage();
    }
    tools.start(callId(id), name, input, parentId);
  }

  @Override
  public void toolDelta(String id, String text) {
    tools.delta(id, text);
  }

  @Override
  public void toolEnd(String id, String output, boolean isError, @Nullable String parentId) {
    tools.end(callId(id), output, isError, parentId);
  }

  @Override
  public void approvalRequest(String id, String name, JsonNode input) {
    state.set(Flag.WAITS_FOR_QUOTA, false);
    digest.ask(tools.ask(id, name, input));
  }

  @Override
  public void approvalResult(String id, boolean allow, @Nullable String reason) {
    digest.settle(tools.settle(id, allow, reason).id());
  }

  @Override
  public void notice(String message) {
    if (!message.isBlank()) {
      events.add(new Event.Notice(Text.cut(masked(message), MAX_NOTICE_BYTES)));
    }
  }

  @Override
  public void retrying(String message, boolean forQuota) {
    notice(message);
    state.set(Flag.WAITS_FOR_QUOTA, forQuota);
  }

  @Override
  public void answer(JsonNode value) {
    digest.setAnswer(mask.apply(value));
  }

  @Override
  public boolean hasWorked() {
    return state.is(Flag.LAUNCHED) && !state.is(Flag.NO_WORK);
  }

  @Override
  public void addUsage(Usage usage) {
    state.usage = Usages.sum(usage(), Usages.clean(usage));
  }

  @Override
  public void setUsage(Usage usage) {
    state.usage = Usages.clean(usage);
  }

  @Override
  public Usage usage() {
    return state.usage == null ? Usages.NONE : state.usage;
  }

  @Override
  public Usage shareOf(Usage conversationTotals) {
    totals = Usages.clean(conversationTotals);
    return Usages.since(before.totals(), totals);
  }

  @Override
  public void succeed() {
    reopen();
    close();
  }

  @Override
  public void fail(@Nullable StopReason reason, String error) {
    warn(reason, error);
    state.close(lineOffset);
  }

  @Override
  public void warn(@Nullable StopReason reason, String error) {
    reopen();
    state.setError(
        reason == null ? ErrorWords.reasonIn(error) : reason,
        error.isBlank() ? "The agent reported an error and gave no reason." : masked(error));
  }

  @Override
  public void close() {
    state.close(lineOffset);
    state.set(Flag.RESPONDED, true);
    endMessage();
  }

  @Override
  public void late(Runnable report) {
    ParserState earlier = state.copy();
    report.run();
    if (earlier.error() != null) {
      state.setError(earlier.reason(), earlier.error());
      state.set(Flag.CLOSED, earlier.is(Flag.CLOSED));
    }
  }

  @Override
  public void exitCodeIsHttpStatus() {
    state.set(Flag.EXIT_CODE_IS_HTTP_STATUS, true);
  }

  @Override
  public @Nullable String error() {
    return state.error();
  }

  @Override
  public void reopen() {
    state.set(Flag.CLOSED, false);
    state.set(Flag.LEFT_RUNNING, false);
    state.setError(null, null);
  }

  @Override
  public void backgroundWork(boolean outstanding) {
    state.set(Flag.BACKGROUND_WORK, outstanding);
  }

  @Override
  public void leftRunning() {
    state.set(Flag.LEFT_RUNNING, true);
  }

  @Override
  public TextSoFar soFar(Streamed kind) {
    return kind == Streamed.WORDS ? state.words : state.reasoning;
  }

  @Override
  public void setSoFar(Streamed kind, TextSoFar given) {
    if (kind == Streamed.WORDS) {
      state.words = given;
    } else {
      state.reasoning = given;
    }
  }

  @Override
  public void remember(String key, @Nullable String value) {
    state.setNote(key, value == null ? null : masked(value));
  }

  @Override
  public @Nullable String recall(String key) {
    return state.note(key);
  }

  private void atWork() {
    reopen();
    state.set(Flag.RESPONDED, true);
    state.set(Flag.WAITS_FOR_QUOTA, false);
  }

  private String callId(String id) {
    return id.isEmpty() ? "call-" + lineOffset : id;
  }
}
