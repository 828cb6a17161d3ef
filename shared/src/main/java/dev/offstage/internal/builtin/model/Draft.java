package dev.offstage.internal.builtin.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A reply that is still arriving. It passes words and thoughts on as they come. */
final class Draft {
  private static final int MAX_CALLS = 128;

  /** Far more than a model's limit on output, and little enough to save as one step. */
  private static final int MAX_CHARACTERS = 1 << 20;

  private record OpenCall(String id, String name, StringBuilder arguments) {}

  private final Consumer<Progress> listener;
  private final List<Supplier<ReplyPart>> parts = new ArrayList<>();
  private final Map<Integer, OpenCall> callsByIndex = new HashMap<>();
  private @Nullable StringBuilder prose;
  private int calls;
  private long characters;

  /** The thoughts since the last signed block. */
  final StringBuilder unsigned = new StringBuilder();

  @Nullable Usage usage;
  @Nullable TurnFailure stoppedShort;

  /** Whether the server has said that the reply is whole. */
  boolean complete;

  Draft(Consumer<Progress> listener) {
    this.listener = listener;
  }

  /** The words that follow are a part of their own. */
  StringBuilder beginProse(String phase) throws ModelException {
    StringBuilder text = new StringBuilder();
    add(() -> new ReplyPart.Prose(text.toString(), phase));
    count(phase);
    prose = text;
    return text;
  }

  void words(String more) throws ModelException {
    if (!more.isEmpty()) {
      (prose == null ? beginProse("") : prose).append(count(more));
      listener.accept(new Progress.Words(more));
    }
  }

  void thoughts(String more) throws ModelException {
    if (!more.isEmpty()) {
      unsigned.append(count(more));
      listener.accept(new Progress.Thoughts(more));
    }
  }

  void signed(JsonNode block) throws ModelException {
    count(Json.text(block));
    add(() -> new ReplyPart.Signed(block));
    unsigned.setLength(0);
  }

  /** Adds to a call. Some servers give every call the same index, so a new id begins another. */
  void call(int index, String id, String name, String arguments) throws ModelException {
    OpenCall call = callsByIndex.get(index);
    if (call == null || !(id.isEmpty() || name.isEmpty() || id.equals(call.id()))) {
      call = beginCall(index, id, name);
    }
    call.arguments().append(count(arguments));
  }

  Progress.Finished finish(String boundTo) {
    List<ReplyPart> made = parts.stream().map(Supplier::get).toList();
    return new Progress.Finished(new ModelMessage.Reply(made, boundTo), usage, stoppedShort);
  }

  private OpenCall beginCall(int index, String id, String name) throws ModelException {
    if (++calls > MAX_CALLS) {
      throw ModelException.lasting("The reply has more than " + MAX_CALLS + " tool calls.");
    }
    OpenCall call = new OpenCall(count(id), count(name), new StringBuilder());
    add(() -> ToolCall.of(id, name, call.arguments().toString()));
    callsByIndex.put(index, call);
    return call;
  }

  private void add(Supplier<ReplyPart> part) {
    // An endless row of empty parts must meet the limit too.
    characters += 64;
    parts.add(part);
    prose = null;
  }

  /** Counts text that will be kept against the limit. */
  private String count(String more) throws ModelException {
    characters += more.length();
    if (characters > MAX_CHARACTERS) {
      throw ModelException.lasting("The reply is longer than " + MAX_CHARACTERS + " characters.");
    }
    return more;
  }
}
