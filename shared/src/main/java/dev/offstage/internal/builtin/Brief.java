package dev.offstage.internal.builtin;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;
import dev.offstage.session.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one turn asks of the built-in agent. It rests in the turn's folder, for every worker to
 * read.
 *
 * @param fresh whether the turn begins a conversation
 * @param permissions null in a turn from before they could change, which has the session's
 * @param images how many the runner has kept for the model
 */
public record Brief(
    String prompt,
    List<Message> history,
    boolean fresh,
    @Nullable Permissions permissions,
    Budget budget,
    @Nullable Effort effort,
    int images) {
  private static final int VERSION = 1;

  static Brief of(TurnPlan turn) {
    return new Brief(
        turn.prompt(),
        turn.history(),
        turn.conversationId() == null,
        turn.permissions(),
        turn.budget(),
        turn.effort(),
        turn.images().size());
  }

  /** {@code take.sh} counts on the order of the first two fields. */
  ObjectNode toJson() {
    ObjectNode json = Json.object().put("version", VERSION).put("fresh", fresh);
    ArrayNode earlier = json.put("prompt", prompt).putArray("history");
    history.forEach(m -> earlier.addObject().put("role", m.role()).put("text", m.content()));
    json.put("tokens", budget.tokens()).put("toolCalls", budget.toolCalls()).put("images", images);
    json.put("effort", effort == null ? null : effort.name());
    return json.put("permissions", permissions == null ? null : permissions.name());
  }

  /** Throws {@code session_corrupt} if it is damaged. */
  public static Brief fromJson(JsonNode json) {
    if (json.path("version").asInt() != VERSION || !json.path("prompt").isTextual()) {
      throw Corruption.in("saved prompt");
    }
    try {
      return new Brief(
          text(json, "prompt"),
          json.path("history")
              .valueStream()
              .map(m -> new Message(text(m, "role"), text(m, "text")))
              .toList(),
          json.path("fresh").asBoolean(),
          json.hasNonNull("permissions") ? Permissions.valueOf(text(json, "permissions")) : null,
          budgetIn(json),
          json.hasNonNull("effort") ? Effort.valueOf(text(json, "effort")) : null,
          json.path("images").asInt());
    } catch (IllegalArgumentException | OffstageException e) {
      throw Corruption.in("saved prompt");
    }
  }

  private static Budget budgetIn(JsonNode json) {
    Budget budget = Budget.none();
    if (json.hasNonNull("tokens")) {
      budget = budget.withTokens(json.path("tokens").asLong());
    }
    return json.hasNonNull("toolCalls")
        ? budget.withToolCalls(json.path("toolCalls").asInt())
        : budget;
  }
}
