package dev.offstage.internal.mask;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.event.Event;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Masks the texts that come in pieces: words, reasoning and each tool's live output. What may be
 * the beginning of a value is held back until the next piece tells, or until that text stops.
 */
public final class StreamMask {
  private static final String WORDS = "w";
  private static final String REASONING = "r";

  /** Followed by the call's id. */
  private static final String TOOL = "t";

  /** What a cursor has room for: two streams that are each in the middle of a long key. */
  private static final int MAX_HELD_BYTES = 520;

  private final Mask mask;
  private final Function<String, List<String>> split;

  /** By stream, the least recently fed first. */
  private final Map<String, Holdback> held;

  private StreamMask(Mask mask, Function<String, List<String>> split, Map<String, Holdback> held) {
    this.split = split;
    this.mask = mask;
    this.held = held;
  }

  /**
   * Carries on from what {@link #seal} gave.
   *
   * @param split cuts a text into pieces that each fit in an event
   * @throws IllegalArgumentException if this mask did not seal it
   */
  public static StreamMask resume(Mask mask, String sealed, Function<String, List<String>> split) {
    Map<String, Holdback> held = new LinkedHashMap<>();
    try {
      for (JsonNode one : sealed.isEmpty() ? Json.array() : Json.parse(mask.salt().open(sealed))) {
        held.put(
            one.path(0).asText(),
            new Holdback(one.path(1).asText(), one.path(2).asInt(), one.path(3).asInt()));
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("Not what was held back", e);
    }
    return new StreamMask(mask, split, held);
  }

  public StreamMask copy() {
    return mask.isEmpty() ? this : new StreamMask(mask, split, new LinkedHashMap<>(held));
  }

  /** What is held back, encrypted for a cursor; usually nothing. */
  public String seal() {
    return held.isEmpty() ? "" : mask.salt().seal(heldAsJson());
  }

  /** The events to give out for those of one line, after which the agent's message may be over. */
  public List<Event> apply(List<Event> events, boolean messageEnded) {
    if (mask.isEmpty()) {
      return events;
    }
    List<Event> out = new ArrayList<>();
    for (Event event : events) {
      if (event instanceof Event.Token token) {
        release(REASONING, out);
        feed(WORDS, token.text(), out);
      } else if (event instanceof Event.Reasoning reasoning) {
        feed(REASONING, reasoning.text(), out);
      } else if (event instanceof Event.ToolDelta delta) {
        feed(TOOL + delta.id(), delta.text(), out);
      } else {
        releaseBefore(event, out);
        out.add(event);
      }
    }
    if (messageEnded) {
      release(WORDS, out);
    }
    return out;
  }

  /** All that is still held back, for the end of the turn. */
  public List<Event> rest() {
    List<Event> out = new ArrayList<>();
    List.copyOf(held.keySet()).forEach(stream -> release(stream, out));
    return out;
  }

  private void releaseBefore(Event event, List<Event> out) {
    if (event instanceof Event.ToolEnd end) {
      release(TOOL + end.id(), out);
      held.remove(TOOL + end.id());
    } else if (event instanceof Event.ApprovalRequest
        || (event instanceof Event.ToolStart start && start.parentId() == null)) {
      release(REASONING, out);
      release(WORDS, out);
    }
  }

  private void feed(String stream, String piece, List<Event> out) {
    Holdback before = held.remove(stream);
    take(stream, (before == null ? Holdback.NONE : before).feed(mask, piece), out);
    while (held.size() > 1 && Text.utf8Length(heldAsJson()) > MAX_HELD_BYTES) {
      String oldest = held.keySet().iterator().next();
      release(oldest, out);
      held.remove(oldest);
    }
  }

  private void release(String stream, List<Event> out) {
    Holdback before = held.get(stream);
    if (before != null) {
      take(stream, before.release(mask), out);
    }
  }

  private void take(String stream, Holdback.Step step, List<Event> out) {
    if (step.next().equals(Holdback.NONE)) {
      held.remove(stream);
    } else {
      held.put(stream, step.next());
    }
    for (String piece : split.apply(step.text())) {
      out.add(
          switch (stream) {
            case WORDS -> new Event.Token(piece);
            case REASONING -> new Event.Reasoning(piece);
            default -> new Event.ToolDelta(stream.substring(TOOL.length()), piece);
          });
    }
  }

  private String heldAsJson() {
    ArrayNode json = Json.array();
    held.forEach(
        (stream, one) ->
            json.addArray().add(stream).add(one.tail()).add(one.shown()).add(one.toSkip()));
    return Json.text(json);
  }
}
