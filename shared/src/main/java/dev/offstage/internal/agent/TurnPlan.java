package dev.offstage.internal.agent;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;
import dev.offstage.session.McpServer;
import dev.offstage.session.Message;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that an agent needs to know to launch a turn.
 *
 * @param history earlier messages that the caller wants the agent to have as context
 * @param conversationId the agent's own conversation to resume, or null to begin one
 * @param allow the caller's command prefixes, beyond the default allowlist
 * @param env the session's and the turn's variables, which the program gets in any case
 * @param permissions the turn's own, or else the session's
 * @param images paths from {@code cwd} of images to show the model, which are written before the
 *     launch
 * @param mcpServers with the turn's variables filled in, so their values may be keys
 * @param isolated whether the sandbox is walled off from the caller's machine
 */
public record TurnPlan(
    String sessionId,
    String turnId,
    String prompt,
    List<Message> history,
    @Nullable String conversationId,
    @Nullable String model,
    @Nullable String systemPrompt,
    Permissions permissions,
    List<String> allow,
    Map<String, String> env,
    boolean isolated,
    Budget budget,
    @Nullable Effort effort,
    @Nullable JsonNode outputSchema,
    List<String> images,
    Map<String, McpServer> mcpServers) {

  /** The prompt as it is, or behind the history if there is one: no CLI takes history apart. */
  public String promptWithHistory() {
    if (history.isEmpty()) {
      return prompt;
    }
    StringBuilder text = new StringBuilder("Earlier messages of this conversation:\n\n");
    for (Message message : history) {
      text.append("<message role=\"" + message.role() + "\">\n");
      text.append(message.content()).append("\n</message>\n");
    }
    return text.append("\nThe new message:\n\n").append(prompt).toString();
  }

  /** A variable's value; an empty one counts as unset. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(env.get(name)).filter(value -> !value.isEmpty());
  }

  @Override
  public String toString() {
    return "TurnPlan[" + sessionId + "/" + turnId + "]";
  }
}
