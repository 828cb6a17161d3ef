package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.ToolNames;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.stream.ParserState.Flag;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one {@link Transcript}: makes well-formed events of whatever a parser reports. */
final class Recorder implements Transcript {
  private static final int MAX_LABEL_BYTES = 256;
  private static final int MAX_NOTICE_BYTES = 2048;
  private static final int MAX_MESSAGE_CHARS = 64 * 1024;

  private final Conversation before;
  private final ParserState state;
  private final List<Event> events = new ArrayList<>();
  private long lineOffset;

  // Only a reader of the whole log needs these three, so they stay out of the cursor.
  private final StringBuilder lastMessage;
  private @Nullable String conversationId;
  private Usage totals;

  Recorder(Conversation before, ParserState state, String lastMessage) {
    this.before = before;
    this.state = state;
    this.lastMessage = new StringBuilder(lastMessage);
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

  String lastMessage() {
    return Text.cut(lastMessage.toString(), MAX_MESSAGE_CHARS);
  }

  Conversation conversationSoFar() {
    return new Conversation(conversationId, totals, false);
  }

  /** Reports an id that we chose, which is no sign that the agent accepted it. */
  void announce(String id) {
    if (Conversation.isResumable(id)) {
      conversationId = id;
    }
    if (!id.isEmpty() && !state.is(Flag.SESSION_REPORTED)) {
      state.set(Flag.SESSION_REPORTED, true);
      events.add(new Event.Session(label(id)));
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
    if (state.is(Flag.MESSAGE_ENDED)) {
      state.set(Flag.MESSAGE_ENDED, false);
      lastMessage.setLength(0);
    }
    for (String piece : EventSizes.split(text)) {
      events.add(new Event.Token(piece));
      if (lastMessage.length() < MAX_MESSAGE_CHARS) {
        lastMessage.append(piece);
      }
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
    if (parentId == null) {
      endMessage();
    }
    open(callId(id), name, input, parentId);
  }

  private void open(String id, String name, JsonNode input, @Nullable String parentId) {
    if (state.openTools.lists(id)) {
      return;
    }
    String tool = toolName(name);
    JsonNode whole = asObject(input);
    JsonNode fitted = EventSizes.fit(whole);
    state.openTools = state.openTools.with(id, tool);
    events.add(new Event.ToolStart(id, tool, fitted, parent(parentId), !fitted.equals(whole)));
  }

  @Override
  public void toolDelta(String id, String text) {
    if (state.openTools.mayHold(label(id))) {
      EventSizes.split(text).forEach(piece -> events.add(new Event.ToolDelta(label(id), piece)));
    }
  }

  @Override
  public void toolEnd(String id, String output, boolean isError, @Nullable String parentId) {
    String call = callId(id);
    if (!state.openTools.mayHold(call)) {
      open(call, "", Json.object(), parentId);
    }
    String name = state.openTools.nameOf(call);
    state.openTools = state.openTools.without(call);
    String fitted = EventSizes.fit(output);
    boolean truncated = fitted.length() < output.length();
    events.add(new Event.ToolEnd(call, name, fitted, isError, parent(parentId), truncated));
  }

  @Override
  public void approvalRequest(String id, String name, JsonNode input) {
    JsonNode whole = asObject(input);
    JsonNode fitted = EventSizes.fit(whole);
    events.add(new Event.ApprovalRequest(label(id), toolName(name), fitted, !fitted.equals(whole)));
  }

  @Override
  public void approvalResult(String id, boolean allow, @Nullable String reason) {
    events.add(
        new Event.ApprovalResult(label(id), allow, reason == null ? null : EventSizes.fit(reason)));
  }

  @Override
  public void notice(String message) {
    if (!message.isBlank()) {
      events.add(new Event.Notice(Text.cut(message, MAX_NOTICE_BYTES)));
    }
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
    state.set(Flag.CLOSED, true);
    state.set(Flag.RESPONDED, true);
    state.setError(null);
    endMessage();
  }

  @Override
  public void fail(String error) {
    warn(error);
    state.set(Flag.CLOSED, true);
  }

  @Override
  public void warn(String error) {
    state.set(Flag.CLOSED, false);
    state.setError(error.isBlank() ? "The agent reported an error and gave no reason." : error);
  }

  @Override
  public @Nullable String error() {
    return state.error();
  }

  @Override
  public void reopen() {
    state.set(Flag.CLOSED, false);
    state.setError(null);
  }

  @Override
  public void backgroundWork(boolean outstanding) {
    state.set(Flag.BACKGROUND_WORK, outstanding);
  }

  @Override
  public void remember(String key, @Nullable String value) {
    state.setNote(key, value);
  }

  @Override
  public @Nullable String recall(String key) {
    return state.note(key);
  }

  private void atWork() {
    reopen();
    state.set(Flag.RESPONDED, true);
  }

  private String callId(String id) {
    return id.isEmpty() ? "call-" + lineOffset : label(id);
  }

  private static String toolName(String name) {
    return name.isEmpty() ? "unknown" : ToolNames.normalize(label(name));
  }

  private static JsonNode asObject(JsonNode input) {
    if (input.isObject()) {
      return input;
    }
    return input.isMissingNode() || input.isNull()
        ? Json.object()
        : Json.object().set("value", input);
  }

  private static @Nullable String parent(@Nullable String id) {
    return id == null ? null : label(id);
  }

  private static String label(String text) {
    return Text.cut(text, MAX_LABEL_BYTES);
  }
}
