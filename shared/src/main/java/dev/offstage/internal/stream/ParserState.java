package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event.Usage;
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
    SETUP_FAILED(64);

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

  private static final int MAX_ERROR_BYTES = 600;
  private static final int MAX_NOTES_BYTES = 300;

  private int flags;
  private @Nullable String error;

  /** Oldest first. There are two or three, and one changes with every token. */
  private List<Note> notes = List.of();

  @Nullable Usage usage;
  OpenTools openTools = OpenTools.NONE;

  ParserState copy() {
    ParserState copy = new ParserState();
    copy.flags = flags;
    copy.error = error;
    copy.notes = notes;
    copy.usage = usage;
    copy.openTools = openTools;
    return copy;
  }

  boolean is(Flag flag) {
    return (flags & flag.bit) != 0;
  }

  void set(Flag flag, boolean on) {
    flags = on ? flags | flag.bit : flags & ~flag.bit;
  }

  /** Whether the agent has said that it is done, with nothing outstanding. */
  boolean isFinished() {
    return is(Flag.CLOSED) && !is(Flag.BACKGROUND_WORK);
  }

  @Nullable String error() {
    return error;
  }

  void setError(@Nullable String text) {
    error = text == null ? null : Text.cut(text, MAX_ERROR_BYTES);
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
    if (usage != null) {
      json.set("u", Usages.toJson(usage));
    }
    if (!notes.isEmpty()) {
      ObjectNode stored = json.putObject("n");
      notes.forEach(note -> stored.put(note.key(), note.value()));
    }
    if (!openTools.equals(OpenTools.NONE)) {
      json.set("t", openTools.toJson());
    }
    return json;
  }

  static ParserState fromJson(JsonNode json) {
    ParserState state = new ParserState();
    state.flags = json.path("f").asInt();
    state.setError(json.path("e").textValue());
    state.usage = Usages.fromJson(json.path("u"));
    json.path("n")
        .properties()
        .forEach(note -> state.setNote(note.getKey(), note.getValue().asText()));
    state.openTools = OpenTools.fromJson(json.path("t"));
    return state;
  }
}
