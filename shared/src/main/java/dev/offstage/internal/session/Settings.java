package dev.offstage.internal.session;

import static dev.offstage.internal.util.Json.putIfPresent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.policy.gate.Gate;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * A session's options with their defaults filled in. The short ones rest in {@code session.json},
 * which every call reads; those that may be long or secret rest in {@code context.json}.
 *
 * @param fingerprint tells a repeat of the request that made the session from another request
 */
public record Settings(
    Agent agent, SessionOptions options, Permissions permissions, String fingerprint) {

  static final String FILE = "session.json";
  static final String CONTEXT_FILE = "context.json";

  public static Settings of(String provider, SessionOptions options, boolean isolated) {
    Agent agent = Agents.named(provider);
    // A prefix that the gate cannot read is refused now, and not at the first command.
    new Gate(options.allow());
    Permissions permissions = options.permissions();
    if (permissions == null) {
      permissions = isolated ? Permissions.ALL : Permissions.SAFE;
    }
    Settings draft = new Settings(agent, options, permissions, "");
    String whole = Json.text(draft.shortPart()) + Json.text(draft.longPart());
    return new Settings(agent, options, permissions, Text.fingerprint(whole));
  }

  /** The two files. {@code launchId} lets the call that writes them recognise its own work. */
  Map<String, String> toFiles(String launchId) {
    ObjectNode first = shortPart().put("fingerprint", fingerprint).put("createdBy", launchId);
    return Map.of(FILE, Json.text(first) + "\n", CONTEXT_FILE, Json.text(longPart()) + "\n");
  }

  private ObjectNode shortPart() {
    ObjectNode json = Json.object().put("version", Corruption.FORMAT_VERSION);
    json.put("provider", agent.name()).put("cwd", options.cwd());
    json.put("permissions", permissions.wireName()).put("maxSteps", options.maxSteps());
    putIfPresent(json, "model", options.model());
    return putIfPresent(json, "agentVersion", options.agentVersion());
  }

  private ObjectNode longPart() {
    ObjectNode json = Json.object().put("version", Corruption.FORMAT_VERSION);
    new TreeMap<>(options.env()).forEach(json.putObject("env")::put);
    options.allow().forEach(json.putArray("allow")::add);
    Repo repo = options.repo();
    if (repo != null) {
      putIfPresent(json.putObject("repo").put("url", repo.url()), "ref", repo.ref());
    }
    // Left out when empty, so that a session which has neither keeps its fingerprint.
    options.setup().forEach(command -> json.withArrayProperty("setup").add(command));
    options
        .mcpServers()
        .forEach(
            (name, server) -> json.withObjectProperty("mcpServers").set(name, server.toJson()));
    return putIfPresent(json, "systemPrompt", options.systemPrompt());
  }

  /** The files pass the same checks as a request, since an agent may have rewritten them. */
  static Settings fromJson(Agent agent, JsonNode session, JsonNode context) {
    Map<String, String> env = new HashMap<>();
    context.path("env").properties().forEach(e -> env.put(e.getKey(), e.getValue().asText()));
    List<String> allow = new ArrayList<>();
    context.path("allow").forEach(prefix -> allow.add(prefix.asText()));
    JsonNode repo = context.path("repo");
    try {
      Permissions permissions =
          Permissions.valueOf(session.path("permissions").asText().toUpperCase(Locale.ROOT));
      SessionOptions options =
          SessionOptions.builder()
              .cwd(session.path("cwd").asText())
              .model(session.path("model").textValue())
              .agentVersion(session.path("agentVersion").textValue())
              .maxSteps(session.path("maxSteps").asInt())
              .permissions(permissions)
              .systemPrompt(context.path("systemPrompt").textValue())
              .env(env)
              .allow(allow)
              .setup(context.path("setup").valueStream().map(JsonNode::asText).toList())
              .mcpServers(McpServers.fromJson(context.path("mcpServers")))
              .repo(
                  repo.isObject()
                      ? new Repo(repo.path("url").asText(), repo.path("ref").textValue())
                      : null)
              .build();
      String fingerprint = session.path("fingerprint").asText();
      if (fingerprint.matches("[0-9a-f]{32}")) {
        return new Settings(agent, options, permissions, fingerprint);
      }
    } catch (IllegalArgumentException | OffstageException e) {
      throw Corruption.in(FILE + " or " + CONTEXT_FILE);
    }
    throw Corruption.in(FILE);
  }
}
