package dev.offstage.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event;
import dev.offstage.event.ToolNames;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the events of tool calls and approvals: paired, named alike, masked, and small enough. */
final class ToolEvents {
  private static final int MAX_LABEL_BYTES = 256;

  private final ParserState state;
  private final Mask mask;
  private final List<Event> events;

  ToolEvents(ParserState state, Mask mask, List<Event> events) {
    this.state = state;
    this.mask = mask;
    this.events = events;
  }

  void start(String id, String name, JsonNode input, @Nullable String parentId) {
    String call = label(id);
    if (state.openTools.lists(call)) {
      return;
    }
    String tool = toolName(name);
    JsonNode whole = mask.apply(asObject(input));
    JsonNode fitted = EventSizes.fit(whole);
    state.openTools = state.openTools.with(call, tool);
    events.add(new Event.ToolStart(call, tool, fitted, parent(parentId), !fitted.equals(whole)));
  }

  void delta(String id, String text) {
    if (state.openTools.mayHold(label(id))) {
      EventSizes.split(text).forEach(piece -> events.add(new Event.ToolDelta(label(id), piece)));
    }
  }

  void end(String id, String output, boolean isError, @Nullable String parentId) {
    String call = label(id);
    if (!state.openTools.mayHold(call)) {
      start(call, "", Json.object(), parentId);
    }
    String name = state.openTools.nameOf(call);
    state.openTools = state.openTools.without(call);
    String whole = mask.apply(output);
    String fitted = EventSizes.fit(whole);
    boolean truncated = fitted.length() < whole.length();
    events.add(new Event.ToolEnd(call, name, fitted, isError, parent(parentId), truncated));
  }

  Event.ApprovalRequest ask(String id, String name, JsonNode input) {
    JsonNode whole = mask.apply(asObject(input));
    JsonNode fitted = EventSizes.fit(whole);
    Event.ApprovalRequest request =
        new Event.ApprovalRequest(label(id), toolName(name), fitted, !fitted.equals(whole));
    state.setOpenApproval(request.id());
    events.add(request);
    return request;
  }

  Event.ApprovalResult settle(String id, boolean allow, @Nullable String reason) {
    String shown = reason == null ? null : EventSizes.fit(mask.apply(reason));
    Event.ApprovalResult result = new Event.ApprovalResult(label(id), allow, shown);
    if (result.id().equals(state.openApproval())) {
      state.setOpenApproval(null);
    }
    events.add(result);
    return result;
  }

  static String label(String text) {
    return Text.cut(text, MAX_LABEL_BYTES);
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
}
