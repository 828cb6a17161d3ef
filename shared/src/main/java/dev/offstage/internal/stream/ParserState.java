package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.TextSoFar;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.Notes;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that the lines read so far leave behind for the lines to come. Each part is bounded, so that
 * a cursor stays under 2 KB. Its collections are replaced, never changed, which makes a copy cheap.
 */
final class ParserState {
  /** Stored by bit, in cursors that users keep: never reuse one. */
  enum Flag {
    /** The agent's program was launched. */
    LAUNCHED(1),
    /** The agent itself named its conversation, spoke or called a tool. */
    RESPONDED(2),
    SESSION_REPORTED(4),
    /** A closing line was the last word; {@link #error} tells which kind. */
    CLOSED(8),
    BACKGROUND_WORK(16),
    /** The next token begins a new message. */
    MESSAGE_ENDED(32),
    /** The clone, the install or the check for credentials failed. */
    SETUP_FAILED(64),
    /** One of our own lines has decided the verdict. */
    STOPPED(128),
    /** Since its launch the agent has said nothing and called no tool. */
    NO_WORK(256),
    WAITS_FOR_QUOTA(512),
    /** The agent has answered, and only waits for commands that it left running. */
    LEFT_RUNNING(1024),
    EXIT_CODE_IS_HTTP_STATUS(2048);

    private final int bit;

    Flag(int bit) {
      this.bit = bit;
    }
  }

  /** {@code size} is what it adds to a cursor's JSON. */
  private record Note(String key, String value, int size) {
    Note(String key, String value) {
      this(key, value, Text.jsonLength(key) + Text.jsonLength(value) + "'':'',".length());
    }
  }

  private static final int MAX_ERROR_BYTES = 540;
  private static final int MAX_NOTES_BYTES = 260;
  private static final int MAX_APPROVAL_ID_BYTES = 32;

  private int flags;
  private @Nullable String error;

  /** Null in an older cursor, even with an error. */
  private @Nullable StopReason reason;

  /** Oldest first. There are seldom more than two or three. */
  private List<Note> notes = List.of();

  /** Where the last closing line begins. */
  long closedAt;

  /**
   * The newest approval, while its answer is not in the log. Whoever waits for one logs a no when
   * the turn is ended, but a CLI may kill its hook before that.
   */
  private @Nullable String openApproval;

  @Nullable Usage usage;
  OpenTools openTools = OpenTools.NONE;
  TextSoFar words = TextSoFar.NONE;
  TextSoFar reasoning = TextSoFar.NONE;

  ParserState copy() {
    ParserState copy = new ParserState();
    copy.flags = flags;
    copy.closedAt = closedAt;
    copy.error = error;
    copy.reason = reason;
    copy.words = words;
    copy.reasoning = reasoning;
    copy.notes = notes;
    copy.usage = usage;
    copy.openTools = openTools;
    copy.openApproval = openApproval;
    return copy;
  }

  boolean is(Flag flag) {
    return (flags & flag.bit) != 0;
  }

  void set(Flag flag, boolean on) {
    flags = on ? flags | flag.bit : flags & ~flag.bit;
  }

  void close(long lineOffset) {
    set(Flag.CLOSED, true);
    closedAt = lineOffset;
  }

  /** Whether the agent has said that it is done, with nothing outstanding. */
  boolean isFinished() {
    return is(Flag.CLOSED) && !is(Flag.BACKGROUND_WORK);
  }

  @Nullable String error() {
    return error;
  }

  /** Why the turn fails if {@link #error} is the last word. */
  StopReason reason() {
    if (reason != null) {
      return reason;
    }
    String text = error == null ? "" : error;
    return is(Flag.SETUP_FAILED) ? OwnLines.reasonOfFailedSetup(text) : ErrorWords.reasonIn(text);
  }

  void setError(@Nullable StopReason why, @Nullable String text) {
    if (!is(Flag.STOPPED) && !is(Flag.SETUP_FAILED)) {
      reason = why;
      error = text == null ? null : Text.cut(text, MAX_ERROR_BYTES);
    }
  }

  @Nullable String openApproval() {
    return openApproval;
  }

  void setOpenApproval(@Nullable String id) {
    openApproval = id != null && Text.jsonLength(id) <= MAX_APPROVAL_ID_BYTES ? id : null;
  }

  @Nullable String note(String key) {
    for (Note note : notes) {
      if (note.key().equals(key)) {
        return note.value();
      }
    }
    return null;
  }

  void setNote(String key, @Nullable String value) {
    if (Objects.equals(value, note(key))) {
      return;
    }
    List<Note> changed = new ArrayList<>(notes.size() + 1);
    int size = 0;
    for (Note note : notes) {
      if (!note.key().equals(key)) {
        changed.add(note);
        size += note.size();
      }
    }
    Note added = value == null ? null : new Note(key, value);
    if (added != null && added.size() <= MAX_NOTES_BYTES) {
      changed.add(added);
      size += added.size();
    }
    while (size > MAX_NOTES_BYTES) {
      size -= changed.remove(0).size();
    }
    notes = changed;
  }

  ObjectNode toJson() {
    ObjectNode json = Json.putIfPresent(Json.object().put("f", flags), "e", error);
    if (is(Flag.CLOSED)) {
      json.put("c", closedAt);
    }
    if (reason != null) {
      json.put("y", reason.wireName());
    }
    if (!words.isEmpty()) {
      json.set("w", words.toJson());
    }
    if (!reasoning.isEmpty()) {
      json.set("r", reasoning.toJson());
    }
    if (usage != null) {
      json.set("u", Usages.toJson(usage));
    }
    if (!notes.isEmpty()) {
      ObjectNode stored = json.putObject("n");
      notes.forEach(note -> stored.put(note.key(), note.value()));
    }
    if (!openTools.isEmpty()) {
      json.set("t", openTools.toJson());
    }
    return Json.putIfPresent(json, "a", openApproval);
  }

  static ParserState fromJson(JsonNode json) {
    ParserState state = new ParserState();
    StopReason reason = json.has("y") ? Remedies.failureNamed(json.path("y").asText()) : null;
    state.setError(reason, json.path("e").textValue());
    state.flags = json.path("f").asInt();
    state.closedAt = json.path("c").asLong();
    state.usage = Usages.fromJson(json.path("u"));
    json.path("n")
        .properties()
        .forEach(note -> state.setNote(note.getKey(), note.getValue().asText()));
    state.openTools = OpenTools.fromJson(json.path("t"));
    state.setOpenApproval(json.path("a").textValue());
    state.words = state.soFarIn(json, "w");
    state.reasoning = state.soFarIn(json, "r");
    return state;
  }

  /** Older cursors hold it as a note. */
  private TextSoFar soFarIn(JsonNode json, String key) {
    String older = note(key);
    setNote(key, null);
    return older == null
        ? TextSoFar.fromJson(json.path(key))
        : TextSoFar.fromPacked(Notes.number(older));
  }
}
