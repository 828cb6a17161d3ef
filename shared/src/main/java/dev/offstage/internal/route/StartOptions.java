package dev.offstage.internal.route;

import dev.offstage.internal.service.NewTurn;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;
import dev.offstage.session.McpServer;
import dev.offstage.session.Message;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the options of a start request. Types are checked here, and values by the builders. */
final class StartOptions {
  private StartOptions() {}

  static SessionOptions ofSession(RequestFields fields) {
    SessionOptions.Builder options =
        SessionOptions.builder()
            .env(fields.textsByName("env"))
            .allow(fields.texts("allow"))
            .setup(fields.texts("setup"));
    fields.id("sessionId").ifPresent(options::sessionId);
    fields.text("model").ifPresent(options::model);
    fields.text("systemPrompt").ifPresent(options::systemPrompt);
    fields.text("cwd").ifPresent(options::cwd);
    fields.text("agentVersion").ifPresent(options::agentVersion);
    fields.integer("maxSteps").ifPresent(options::maxSteps);
    fields.object("repo").map(StartOptions::repo).ifPresent(options::repo);
    fields.object("mcpServers").map(StartOptions::servers).ifPresent(options::mcpServers);
    fields.constant("permissions", Permissions.class).ifPresent(options::permissions);
    return options.build();
  }

  /** With a new session's first turn, {@code permissions} is the session's and not the turn's. */
  static NewTurn ofTurn(RequestFields fields, boolean isFollowUp, Environment settings) {
    boolean isCommand = fields.has("command");
    if (isCommand && fields.has("prompt")) {
      throw Checks.invalid("A turn has a prompt or a command, not both. Leave one out.");
    }
    Budget budget = fields.object("budget").map(StartOptions::budget).orElse(Budget.none());
    TurnOptions.Builder options =
        TurnOptions.builder()
            .env(fields.textsByName("runEnv"))
            .history(fields.objects("history").stream().map(StartOptions::message).toList())
            .files(fields.objects("files").stream().map(StartOptions::file).toList())
            .budget(isCommand ? budget : BudgetLimits.of(settings).applyTo(budget));
    fields.id("turnId").ifPresent(options::turnId);
    fields.integer("timeoutSeconds").map(Duration::ofSeconds).ifPresent(options::timeout);
    fields.integer("idleSeconds").map(Duration::ofSeconds).ifPresent(options::idleTimeout);
    fields.flag("fresh").ifPresent(options::fresh);
    fields.json("outputSchema").ifPresent(options::outputSchema);
    fields.constant("effort", Effort.class).ifPresent(options::effort);
    if (isFollowUp) {
      fields.constant("permissions", Permissions.class).ifPresent(options::permissions);
    }
    return new NewTurn(
        fields.requiredText(isCommand ? "command" : "prompt"),
        isCommand,
        options.build(),
        fields.texts("secrets"));
  }

  private static Repo repo(RequestFields fields) {
    fields.allowOnly(List.of("url", "ref"));
    return new Repo(fields.requiredText("url"), fields.text("ref").orElse(null));
  }

  private static Message message(RequestFields fields) {
    fields.allowOnly(List.of("role", "content"));
    return new Message(fields.requiredText("role"), fields.requiredText("content"));
  }

  private static Budget budget(RequestFields fields) {
    fields.allowOnly(List.of("usd", "tokens", "toolCalls"));
    Budget budget = Budget.none();
    budget = fields.number("usd", 0, 1_000_000).map(budget::withUsd).orElse(budget);
    budget = fields.integer("tokens", 1, 2_000_000_000).map(budget::withTokens).orElse(budget);
    return fields.integer("toolCalls").map(budget::withToolCalls).orElse(budget);
  }

  private static TurnFile file(RequestFields fields) {
    fields.allowOnly(List.of("path", "text", "base64"));
    String path = fields.requiredText("path");
    if (fields.has("text") == fields.has("base64")) {
      throw Checks.invalid(
          "The file " + Text.quoted(path) + " needs text or base64, and not both.");
    }
    if (fields.has("text")) {
      return TurnFile.ofText(path, fields.requiredText("text"));
    }
    try {
      // The base64 command breaks its output into lines.
      return TurnFile.ofBytes(
          path, Base64.getDecoder().decode(fields.requiredText("base64").replaceAll("\\s", "")));
    } catch (IllegalArgumentException e) {
      throw Checks.invalid(
          "The base64 of the file "
              + Text.quoted(path)
              + " is not base64. Leave out any \"data:\" prefix.");
    }
  }

  private static Map<String, McpServer> servers(RequestFields byName) {
    Map<String, McpServer> servers = new HashMap<>();
    for (String name : byName.names()) {
      byName.object(name).ifPresent(fields -> servers.put(name, server(fields)));
    }
    return servers;
  }

  private static McpServer server(RequestFields fields) {
    if (fields.has("url")) {
      fields.allowOnly(List.of("url", "headers"));
      return McpServer.http(fields.requiredText("url"), fields.textsByName("headers"));
    }
    fields.allowOnly(List.of("command", "args", "env"));
    String command =
        fields.text("command").orElseThrow(() -> fields.missing("command", "Or give a url."));
    return McpServer.stdio(command, fields.texts("args"), fields.textsByName("env"));
  }
}
