package dev.offstage.internal.builtin.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A reply that is still arriving. It passes words and thoughts on as they come. */
final class Draft {
  private static final int MAX_CALLS = 128;

  /** Far more than a model's limit on output, and little enough to save as one step. */
  private static final int MAX_CHARACTERS = 1 << 20;

  private record OpenCall(String id, String name, StringBuilder arguments) {}

  private final Consumer<Progress> listener;
  private final StringBuilder text = new StringBuilder();
  private final List<OpenCall> calls = new ArrayList<>();
  private final Map<Integer, OpenCall> callsByIndex = new LinkedHashMap<>();
  private long characters;

  /** The thoughts since the last signed block. */
  final StringBuilder unsigned = new StringBuilder();

  final List<JsonNode> signed = new ArrayList<>();
  @Nullable Usage usage;
  boolean cutShort;

  /** Whether the server has said that the reply is whole. */
  boolean complete;

  Draft(Consumer<Progress> listener) {
    this.listener = listener;
  }

  void words(String more) throws ModelException {
    if (!more.isEmpty()) {
      text.append(counted(more));
      listener.accept(new Progress.Words(more));
    }
  }

  void thoughts(String more) throws ModelException {
    if (!more.isEmpty()) {
      unsigned.append(counted(more));
      listener.accept(new Progress.Thoughts(more));
    }
  }

  /** Adds to a call. Some servers give every call the same index, so a new id begins another. */
  void call(int index, String id, String name, String arguments) throws ModelException {
    OpenCall call = callsByIndex.get(index);
    if (call == null || !(id.isEmpty() || name.isEmpty() || id.equals(call.id()))) {
      if (calls.size() == MAX_CALLS) {
        throw new ModelException("The reply has more than " + MAX_CALLS + " tool calls.", false);
      }
      call = new OpenCall(counted(id), counted(name), new StringBuilder());
      calls.add(call);
      callsByIndex.put(index, call);
    }
    call.arguments().append(counted(arguments));
  }

  /** Counts text that will be kept against the limit. */
  String counted(String more) throws ModelException {
    characters += more.length();
    if (characters > MAX_CHARACTERS) {
      throw new ModelException(
          "The reply is longer than " + MAX_CHARACTERS + " characters.", false);
    }
    return more;
  }

  ModelMessage.Reply toReply() {
    List<ToolCall> made =
        calls.stream().map(c -> ToolCall.of(c.id(), c.name(), c.arguments().toString())).toList();
    return new ModelMessage.Reply(text.toString(), List.copyOf(signed), made, usage, cutShort);
  }
}
