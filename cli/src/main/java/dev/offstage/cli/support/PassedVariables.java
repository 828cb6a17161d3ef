package dev.offstage.cli.support;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.RequestFields;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The variables and secrets that the person has named for every turn that a server starts. */
public record PassedVariables(Map<String, String> env, List<String> secrets) {
  public static final PassedVariables NONE = new PassedVariables(Map.of(), List.of());

  public PassedVariables {
    env = Map.copyOf(env);
    secrets = List.copyOf(secrets);
  }

  /** Adds them to a request that runs something. They come before the request's own. */
  public ObjectNode addTo(ObjectNode request) {
    RequestFields given = new RequestFields(request);
    if (Stream.of("prompt", "command", "branch").noneMatch(given::has)) {
      return request;
    }
    if (!env.isEmpty()) {
      Map<String, String> own = given.textsByName("runEnv");
      ObjectNode all = request.putObject("runEnv");
      own.forEach(all::put);
      env.forEach(all::put);
    }
    if (!secrets.isEmpty()) {
      List<String> own = given.texts("secrets");
      ArrayNode all = request.putArray("secrets");
      Stream.concat(secrets.stream(), own.stream()).distinct().forEach(all::add);
    }
    return request;
  }

  /** Names only: the values may be keys. */
  @Override
  public String toString() {
    return "PassedVariables" + env.keySet() + secrets;
  }
}
