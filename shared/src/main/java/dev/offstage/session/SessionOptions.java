package dev.offstage.session;

import static dev.offstage.internal.util.Checks.KIB;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What holds for every turn of a session. Immutable; the builder refuses a bad value at once. */
public final class SessionOptions {
  private final @Nullable String sessionId;
  private final @Nullable Sandbox sandbox;
  private final @Nullable String model;
  private final @Nullable String systemPrompt;
  private final String cwd;
  private final @Nullable String agentVersion;
  private final int maxSteps;
  private final Map<String, String> env;
  private final @Nullable Permissions permissions;
  private final List<String> allow;
  private final @Nullable Repo repo;
  private final List<String> setup;
  private final Map<String, McpServer> mcpServers;

  private SessionOptions(Builder builder) {
    setup = builder.setup;
    mcpServers = builder.mcpServers;
    sessionId = builder.sessionId;
    sandbox = builder.sandbox;
    model = builder.model;
    systemPrompt = builder.systemPrompt;
    cwd = builder.cwd;
    agentVersion = builder.agentVersion;
    maxSteps = builder.maxSteps;
    env = builder.env;
    permissions = builder.permissions;
    allow = builder.allow;
    repo = builder.repo;
  }

  public static Builder builder() {
    return new Builder();
  }

  public @Nullable String sessionId() {
    return sessionId;
  }

  public @Nullable Sandbox sandbox() {
    return sandbox;
  }

  public @Nullable String model() {
    return model;
  }

  public @Nullable String systemPrompt() {
    return systemPrompt;
  }

  public String cwd() {
    return cwd;
  }

  public @Nullable String agentVersion() {
    return agentVersion;
  }

  public int maxSteps() {
    return maxSteps;
  }

  public Map<String, String> env() {
    return env;
  }

  public @Nullable Permissions permissions() {
    return permissions;
  }

  public List<String> allow() {
    return allow;
  }

  public @Nullable Repo repo() {
    return repo;
  }

  public List<String> setup() {
    return setup;
  }

  public Map<String, McpServer> mcpServers() {
    return mcpServers;
  }

  /** Collects options. Null means the default. */
  public static final class Builder {
    private static final String DEFAULT_CWD = "workspace";

    private @Nullable String sessionId;
    private @Nullable Sandbox sandbox;
    private @Nullable String model;
    private @Nullable String systemPrompt;
    private String cwd = DEFAULT_CWD;
    private @Nullable String agentVersion;
    private int maxSteps = 10;
    private Map<String, String> env = Map.of();
    private @Nullable Permissions permissions;
    private List<String> allow = List.of();
    private @Nullable Repo repo;
    private List<String> setup = List.of();
    private Map<String, McpServer> mcpServers = Map.of();

    private Builder() {}

    /** By default a random one. Creating a session again with the same options is harmless. */
    public Builder sessionId(@Nullable String id) {
      sessionId = id == null ? null : Ids.require("sessionId", id);
      return this;
    }

    /** By default a local one, in a folder of the session's own under {@code localWorkdir}. */
    public Builder sandbox(@Nullable Sandbox where) {
      sandbox = where;
      return this;
    }

    public Builder model(@Nullable String name) {
      if (name != null && Checks.line("model", name, 256).startsWith("-")) {
        throw Checks.invalid("model must not start with a dash.");
      }
      model = name;
      return this;
    }

    /** Adds to the agent's own system prompt. */
    public Builder systemPrompt(@Nullable String text) {
      systemPrompt =
          text == null || text.isEmpty() ? null : Checks.text("systemPrompt", text, 256 * KIB);
      return this;
    }

    /** Absolute, or relative to the sandbox's working directory; by default {@code workspace}. */
    public Builder cwd(@Nullable String path) {
      cwd = path == null ? DEFAULT_CWD : Checks.line("cwd", path, KIB);
      return this;
    }

    /** An exact version of the agent's CLI, in place of the pinned one. */
    public Builder agentVersion(@Nullable String version) {
      if (version != null
          && !version.matches("\\d{1,9}\\.\\d{1,9}\\.\\d{1,9}(-[0-9A-Za-z.-]{1,40})?")) {
        throw Checks.invalid(
            "agentVersion must be an exact version such as 1.2.3, not "
                + Text.quoted(version)
                + ".");
      }
      agentVersion = version;
      return this;
    }

    /** How many model calls a turn of the {@code builtin} agent may make; by default 10. */
    public Builder maxSteps(int steps) {
      maxSteps = (int) Checks.range("maxSteps", steps, 1, 10_000);
      return this;
    }

    /**
     * Variables for every turn. They rest in the sandbox, in a file that only its user can read.
     */
    public Builder env(Map<String, String> variables) {
      env = Checks.variables("env", variables);
      return this;
    }

    /** By default {@code ALL} in an isolated sandbox, and {@code SAFE} in any other. */
    public Builder permissions(@Nullable Permissions granted) {
      permissions = granted;
      return this;
    }

    /** Command prefixes, such as {@code npm test}, to add to the allowlist. */
    public Builder allow(List<String> prefixes) {
      Checks.size(
          "allow", Text.utf8Length(String.join(" ", Checks.notNull("allow", prefixes))), 16 * KIB);
      allow = prefixes.stream().map(prefix -> Checks.line("allow", prefix, KIB).strip()).toList();
      return this;
    }

    public Builder repo(@Nullable Repo toClone) {
      repo = toClone;
      return this;
    }

    /**
     * Commands that {@code sh} runs once, in order, in {@code cwd}: after the clone, and before the
     * diff's baseline. If one fails, so does the turn, and the next turn carries on from it.
     *
     * @throws OffstageException {@code too_large} past 50 commands of 16 KiB, or {@code
     *     invalid_request} for an empty one
     */
    public Builder setup(List<String> commands) {
      Checks.count("setup", Checks.notNull("setup", commands).size(), 50);
      for (String command : commands) {
        if (Checks.withoutNul("setup", Checks.text("setup", command, 16 * KIB)).isBlank()) {
          throw Checks.invalid("setup has an empty command.");
        }
      }
      setup = List.copyOf(commands);
      return this;
    }

    /**
     * Servers by name. Under {@code SAFE} their tools are refused, and under {@code ASK} they ask.
     *
     * @throws OffstageException {@code too_large} past 20 servers or 64 KiB, or {@code
     *     invalid_request} for a bad name
     */
    public Builder mcpServers(Map<String, McpServer> servers) {
      Checks.count("mcpServers", Checks.notNull("mcpServers", servers).size(), 20);
      long bytes = 0;
      for (Map.Entry<String, McpServer> server : servers.entrySet()) {
        if (!server.getKey().matches("[A-Za-z][A-Za-z0-9_-]{0,31}")) {
          throw Checks.invalid(
              "mcpServers has the name "
                  + Text.quoted(server.getKey())
                  + ". Give a letter, then up to 31 letters, digits, - and _.");
        }
        bytes += Json.bytes(server.getValue().toJson()).length;
      }
      Checks.size("mcpServers", bytes, 64 * KIB);
      mcpServers = Collections.unmodifiableMap(new TreeMap<>(servers));
      return this;
    }

    public SessionOptions build() {
      return new SessionOptions(this);
    }
  }
}
