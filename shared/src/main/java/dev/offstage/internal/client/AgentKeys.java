package dev.offstage.internal.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.backend.daytona.NewSandbox;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Gives a turn its agent's own key and endpoint variables from the user's environment, and nothing
 * else of it. This is only for calls that stay in the user's process: no key goes to a deployment
 * unless it is named.
 */
public final class AgentKeys {
  private final Deployment deployment;
  private final Environment environment;

  public AgentKeys(Deployment deployment, Environment environment) {
    this.deployment = deployment;
    this.environment = environment;
  }

  /** Leaves alone whatever is no agent's turn, and whatever the route is going to refuse. */
  public ObjectNode addedTo(Route route, ObjectNode fields, Deadline deadline) {
    if (!fields.path("prompt").isTextual()
        || (fields.hasNonNull("runEnv") && !fields.get("runEnv").isObject())) {
      return fields;
    }
    if (route == Route.CREATE && fields.path("provider").isTextual()) {
      return addedTo(
          fields, Agents.named(fields.get("provider").asText()), fields.path("env")::hasNonNull);
    }
    if (route == Route.TURN && fields.path("sessionId").isTextual() && holdsAnyKey()) {
      Settings session = deployment.service().settings(fields.get("sessionId").asText(), deadline);
      return addedTo(fields, session.agent(), session.options().env()::containsKey);
    }
    return fields;
  }

  private ObjectNode addedTo(ObjectNode fields, Agent agent, Predicate<String> sessionHas) {
    List<String> named = fields.path("secrets").valueStream().map(JsonNode::asText).toList();
    ObjectNode variables = Json.object();
    // Where Daytona holds a key, the real one would replace the placeholder that the sandbox sees.
    Set<String> withheld = NewSandbox.secrets(environment).keySet();
    variablesOf(agent)
        .filter(name -> !sessionHas.test(name) && !named.contains(name) && !withheld.contains(name))
        .forEach(name -> environment.get(name).ifPresent(value -> variables.put(name, value)));
    if (variables.isEmpty()) {
      return fields;
    }
    if (fields.get("runEnv") instanceof ObjectNode given) {
      variables.setAll(given);
    }
    return Json.object().<ObjectNode>setAll(fields).set("runEnv", variables);
  }

  /** With none, a follow-up need not ask the sandbox which agent it is for. */
  private boolean holdsAnyKey() {
    return Agents.NAMES.stream()
        .flatMap(name -> variablesOf(Agents.named(name)))
        .anyMatch(name -> environment.get(name).isPresent());
  }

  private static Stream<String> variablesOf(Agent agent) {
    return Stream.concat(agent.keyVariables().stream(), agent.endpointVariables().stream());
  }
}
