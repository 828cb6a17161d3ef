package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;

/** The turn that a worker is to carry on. All else that it needs is in the sandbox. */
public record Assignment(String sandboxId, String sessionId, String turnId) {
  public Assignment {
    Ids.require("sandboxId", sandboxId);
    Ids.require("sessionId", sessionId);
    Ids.require("turnId", turnId);
  }

  public static Assignment fromJson(JsonNode json) {
    return new Assignment(
        json.path("sandboxId").asText(),
        json.path("sessionId").asText(),
        json.path("turnId").asText());
  }

  public ObjectNode toJson() {
    return Json.object()
        .put("sandboxId", sandboxId)
        .put("sessionId", sessionId)
        .put("turnId", turnId);
  }
}
