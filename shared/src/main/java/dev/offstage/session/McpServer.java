package dev.offstage.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A server whose tools an agent may call. Immutable. In any value, <code>${NAME}</code> stands for
 * a variable of the turn, which keeps a key out of the session's files.
 */
public final class McpServer {
  private static final int MAX_VALUE_BYTES = 8 * Checks.KIB;
  private static final int MAX_ENTRIES = 100;

  private final @Nullable String command;
  private final List<String> args;
  private final Map<String, String> env;
  private final @Nullable String url;
  private final Map<String, String> headers;

  private McpServer(
      @Nullable String command,
      List<String> args,
      Map<String, String> env,
      @Nullable String url,
      Map<String, String> headers) {
    this.command = command;
    this.args = List.copyOf(args);
    this.env = Collections.unmodifiableMap(new TreeMap<>(env));
    this.url = url;
    this.headers = Collections.unmodifiableMap(new TreeMap<>(headers));
  }

  /**
   * A program in the sandbox that speaks MCP on stdin and stdout.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad value
   */
  public static McpServer stdio(String command, List<String> args, Map<String, String> env) {
    Checks.line("mcpServers.command", command, MAX_VALUE_BYTES);
    Checks.count("mcpServers.args", Checks.notNull("args", args).size(), MAX_ENTRIES);
    args.forEach(
        arg ->
            Checks.withoutNul(
                "mcpServers.args", Checks.text("mcpServers.args", arg, MAX_VALUE_BYTES)));
    return new McpServer(command, args, Checks.variables("mcpServers.env", env), null, Map.of());
  }

  /**
   * A server that speaks MCP over streamable HTTP.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad value
   */
  public static McpServer http(String url, Map<String, String> headers) {
    if (!Checks.line("mcpServers.url", url, MAX_VALUE_BYTES)
        .matches("(?i)https?://\\S+|\\$\\{\\S+")) {
      throw Checks.invalid("mcpServers.url must be an http:// or https:// URL, with no space.");
    }
    Checks.count("mcpServers.headers", Checks.notNull("headers", headers).size(), MAX_ENTRIES);
    headers.forEach(
        (name, value) -> {
          if (!name.matches("[A-Za-z0-9_-]{1,100}")) {
            throw Checks.invalid(
                "mcpServers.headers has a name that is not letters, digits, - and _.");
          }
          Checks.line("mcpServers.headers." + name, value, MAX_VALUE_BYTES);
        });
    return new McpServer(null, List.of(), Map.of(), url, headers);
  }

  /** Null for an HTTP server. */
  public @Nullable String command() {
    return command;
  }

  public List<String> args() {
    return args;
  }

  public Map<String, String> env() {
    return env;
  }

  /** Null for a stdio server. */
  public @Nullable String url() {
    return url;
  }

  public Map<String, String> headers() {
    return headers;
  }

  /** The server as a start request has it. */
  public ObjectNode toJson() {
    ObjectNode json = Json.object();
    if (url != null) {
      headers.forEach(json.put("url", url).putObject("headers")::put);
    } else {
      args.forEach(json.put("command", command).putArray("args")::add);
      env.forEach(json.putObject("env")::put);
    }
    return json;
  }
}
