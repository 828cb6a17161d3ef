package dev.offstage.internal.client;

import static dev.offstage.internal.util.Json.putIfPresent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Message;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes options as a start request has them. What was not set is left out. */
public final class StartFields {
  private StartFields() {}

  public static ObjectNode of(SessionOptions options) {
    ObjectNode json = Json.object().put("cwd", options.cwd()).put("maxSteps", options.maxSteps());
    putIfPresent(json, "sessionId", options.sessionId());
    putIfPresent(json, "model", options.model());
    putIfPresent(json, "systemPrompt", options.systemPrompt());
    putIfPresent(json, "agentVersion", options.agentVersion());
    putPermissions(json, options.permissions());
    options.env().forEach((name, value) -> json.withObjectProperty("env").put(name, value));
    options.allow().forEach(prefix -> json.withArrayProperty("allow").add(prefix));
    options.setup().forEach(command -> json.withArrayProperty("setup").add(command));
    options
        .mcpServers()
        .forEach(
            (name, server) -> json.withObjectProperty("mcpServers").set(name, server.toJson()));
    Repo repo = options.repo();
    if (repo != null) {
      putIfPresent(json.putObject("repo").put("url", repo.url()), "ref", repo.ref());
    }
    return json;
  }

  public static ObjectNode of(TurnOptions options) {
    ObjectNode json = Json.object().put("timeoutSeconds", (int) options.timeout().toSeconds());
    putIfPresent(json, "turnId", options.turnId());
    putPermissions(json, options.permissions());
    options.env().forEach((name, value) -> json.withObjectProperty("runEnv").put(name, value));
    for (Message message : options.history()) {
      json.withArrayProperty("history")
          .addObject()
          .put("role", message.role())
          .put("content", message.content());
    }
    for (TurnFile file : options.files()) {
      json.withArrayProperty("files")
          .addObject()
          .put("path", file.path())
          .put("base64", Text.base64(file.content()));
    }
    if (options.fresh()) {
      json.put("fresh", true);
    }
    if (!options.budget().isNone()) {
      json.set("budget", of(options.budget()));
    }
    Optional.ofNullable(options.idleTimeout())
        .ifPresent(idle -> json.put("idleSeconds", (int) idle.toSeconds()));
    Optional.ofNullable(options.outputSchema())
        .ifPresent(schema -> json.set("outputSchema", schema));
    Optional.ofNullable(options.effort())
        .ifPresent(effort -> json.put("effort", effort.wireName()));
    return json;
  }

  private static ObjectNode of(Budget budget) {
    ObjectNode json = Json.object();
    Optional.ofNullable(budget.usd()).ifPresent(usd -> json.put("usd", usd));
    Optional.ofNullable(budget.tokens())
        .ifPresent(tokens -> json.put("tokens", Math.toIntExact(tokens)));
    Optional.ofNullable(budget.toolCalls()).ifPresent(calls -> json.put("toolCalls", calls));
    return json;
  }

  private static void putPermissions(ObjectNode json, @Nullable Permissions permissions) {
    putIfPresent(json, "permissions", permissions == null ? null : permissions.wireName());
  }
}
