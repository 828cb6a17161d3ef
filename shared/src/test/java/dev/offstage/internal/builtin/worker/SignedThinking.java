package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.model.ModelRequest;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Anthropic's rule that a thinking block is bound to the system prompt, tools and messages that
 * came before it. A request that sends one behind anything else gets a 400.
 */
final class SignedThinking {
  private static final String REFUSAL =
      "Invalid `signature` in `thinking` block. The block is bound to a different conversation.";

  private final Set<List<JsonNode>> answered = new HashSet<>();

  private SignedThinking() {}

  static void enforceOn(ScriptedModel model) {
    model.when(new SignedThinking()::isBrokenBy, Step.error(400, REFUSAL));
  }

  private boolean isBrokenBy(ModelRequest request) {
    List<JsonNode> soFar = new ArrayList<>();
    soFar.add(request.body().path("system"));
    soFar.add(request.body().path("tools"));
    for (JsonNode message : request.messages()) {
      if (message.findValue("signature") != null && !answered.contains(soFar)) {
        return true;
      }
      // Where the cache ends is no part of the conversation.
      JsonNode bare = message.deepCopy();
      bare.findParents("cache_control")
          .forEach(block -> ((ObjectNode) block).remove("cache_control"));
      soFar.add(bare);
    }
    answered.add(soFar);
    return false;
  }
}
