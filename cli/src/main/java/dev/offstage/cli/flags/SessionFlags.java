package dev.offstage.cli.flags;

import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.client.SessionHandle;
import dev.offstage.client.SessionSpec;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.client.StartFields;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.McpServer;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnReport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that make a session. Null means that one was not given. */
public final class SessionFlags {
  @Option(
      names = "--agent",
      paramLabel = "A",
      description =
          "claude, codex, gemini, goose, opencode, pi, builtin or mock. By default OFFSTAGE_AGENT, or else mock.")
  @Nullable String agent;

  @Option(names = "--model", paramLabel = "M", description = "The agent's model.")
  @Nullable String model;

  @Option(
      names = "--cwd",
      paramLabel = "DIR",
      description = "Where the agent works. On a local sandbox, the current folder by default.")
  @Nullable String cwd;

  @Option(
      names = "--permissions",
      paramLabel = "P",
      description =
          "all (the default on Daytona), safe (the default locally) or ask. On a later turn, for that turn alone.")
  public @Nullable Permissions permissions;

  @Option(
      names = "--allow",
      paramLabel = "PREFIX",
      description = "A command to add to the allowlist, such as 'npm test'. Repeatable.")
  @Nullable List<String> allow;

  @Option(names = "--system-prompt", paramLabel = "TEXT", description = "Adds to the agent's own.")
  @Nullable String systemPrompt;

  @Option(names = "--repo", paramLabel = "URL", description = "A git repository to clone first.")
  @Nullable String repo;

  @Option(names = "--ref", paramLabel = "REF", description = "Its branch, tag or commit.")
  @Nullable String ref;

  @Option(
      names = "--agent-version",
      paramLabel = "V",
      description = "Another version of the agent's CLI.")
  @Nullable String agentVersion;

  @Option(names = "--max-steps", paramLabel = "N", description = "The step limit of builtin (10).")
  @Nullable Integer maxSteps;

  @Option(
      names = "--setup",
      paramLabel = "CMD",
      description = "A command to run once, before the first turn, such as 'npm ci'. Repeatable.")
  @Nullable List<String> setup;

  @Option(
      names = "--mcp-servers",
      paramLabel = "FILE",
      description =
          "MCP servers for the agent, as JSON: {NAME: {command, args, env} or {url, headers}}.")
  @Nullable String mcpServers;

  /** Read once, since the file may be a pipe. */
  private Map<String, McpServer> servers = Map.of();

  public boolean namesAnAgent(Invocation invocation) {
    return agent != null || invocation.environment().get("OFFSTAGE_AGENT").isPresent();
  }

  public boolean clones() {
    return repo != null;
  }

  /** The user's own folder that the command is about. */
  public String folder(Invocation invocation) {
    return invocation.absolute(cwd != null && invocation.isLocal() ? cwd : ".");
  }

  public SessionSpec toSpec(Invocation invocation, String sessionId) {
    if (ref != null && repo == null) {
      throw Failure.badUsage("--ref needs --repo.");
    }
    if (mcpServers != null) {
      servers = McpConfig.read(Inputs.json(invocation, "--mcp-servers", mcpServers));
    }
    if (agent == null && Agents.find(invocation.defaultAgent()).isEmpty()) {
      throw Failure.badUsage(
          "OFFSTAGE_AGENT names no agent. Use one of " + String.join(", ", Agents.NAMES) + ".");
    }
    return SessionSpec.of(Agents.named(agent == null ? invocation.defaultAgent() : agent).name())
        .with(toOptions(invocation).sessionId(sessionId).build());
  }

  /** What a user who makes a new session with these flags may not expect. */
  public List<String> warnings(Invocation invocation) {
    if (invocation.isLocal()) {
      return cwd == null || repo != null || Files.exists(invocation.pathOf(cwd))
          ? List.of()
          : List.of(
              "The folder "
                  + Escapes.label(invocation.absolute(cwd))
                  + " did not exist, so the agent starts in a new, empty one.");
    }
    boolean inRepository =
        Stream.iterate(invocation.pathOf(".").normalize(), Objects::nonNull, Path::getParent)
            .anyMatch(folder -> Files.exists(folder.resolve(".git")));
    return repo == null && cwd == null && inRepository
        ? List.of(
            "The agent starts in an empty folder, not in this repository. To give it one, add --repo URL.")
        : List.of();
  }

  /** Refuses the flags that were given and that the existing session would not honour. */
  public void requireAgreement(Invocation invocation, SessionHandle session) {
    if (agent == null && cwd == null && !anyBesidesAgentAndFolder()) {
      return;
    }
    SessionOptions given = toOptions(invocation).build();
    List<String> flags =
        invocation.isRemote()
            ? differingThere(invocation, session, given)
            : differingHere(invocation, session, given);
    if (!flags.isEmpty()) {
      throw Failure.badUsage(
          "Session "
              + session.id()
              + " was made with another "
              + String.join(", ", flags)
              + ", which no turn can change. Leave that out, or use a new session.");
    }
  }

  private List<String> differingHere(
      Invocation invocation, SessionHandle session, SessionOptions given) {
    Settings settings = invocation.deployment().service().settings(session.id(), Deadline.none());
    SessionOptions held = settings.options();
    List<String> flags = differing(settings.agent().name(), held.cwd(), given);
    compare(flags, "--model", model, given.model(), held.model());
    compare(flags, "--allow", allow, Set.copyOf(given.allow()), Set.copyOf(held.allow()));
    compare(flags, "--system-prompt", systemPrompt, given.systemPrompt(), held.systemPrompt());
    compare(flags, "--repo or --ref", repo, given.repo(), held.repo());
    compare(flags, "--agent-version", agentVersion, given.agentVersion(), held.agentVersion());
    compare(flags, "--max-steps", maxSteps, given.maxSteps(), held.maxSteps());
    compare(flags, "--setup", setup, given.setup(), held.setup());
    compare(
        flags,
        "--mcp-servers",
        mcpServers,
        StartFields.of(given).get("mcpServers"),
        StartFields.of(held).get("mcpServers"));
    return flags;
  }

  /**
   * No route gives a session's options away. But making it again changes nothing, and is a conflict
   * unless all of them are the same. Its permissions are not known, since a turn may have its own.
   */
  private List<String> differingThere(
      Invocation invocation, SessionHandle session, SessionOptions given) {
    TurnReport status = session.status();
    List<String> flags = differing(status.provider(), status.cwd(), given);
    if (!flags.isEmpty() || !anyBesidesAgentAndFolder()) {
      return flags;
    }
    SessionSpec again =
        SessionSpec.of(status.provider())
            .with(toOptions(invocation).sessionId(session.id()).cwd(status.cwd()).build());
    return Stream.of(Permissions.values()).anyMatch(it -> isRepeat(invocation, again.with(it)))
        ? List.of()
        : List.of("set of options");
  }

  private static boolean isRepeat(Invocation invocation, SessionSpec session) {
    try {
      invocation.client().create(session);
      return true;
    } catch (OffstageException e) {
      if (e.code() == ErrorCode.CONFLICT || e.code() == ErrorCode.UNSUPPORTED) {
        return false;
      }
      throw e;
    }
  }

  private List<String> differing(String heldAgent, String heldCwd, SessionOptions given) {
    List<String> flags = new ArrayList<>();
    compare(flags, "--agent", agent, agent == null ? null : Agents.named(agent).name(), heldAgent);
    compare(flags, "--cwd", cwd, given.cwd(), heldCwd);
    return flags;
  }

  private boolean anyBesidesAgentAndFolder() {
    return Stream.of(model, allow, systemPrompt, repo, agentVersion, maxSteps, setup, mcpServers)
        .anyMatch(Objects::nonNull);
  }

  private static void compare(
      List<String> differing,
      String name,
      @Nullable Object flag,
      @Nullable Object given,
      @Nullable Object held) {
    if (flag != null && !Objects.equals(given, held)) {
      differing.add(name);
    }
  }

  private SessionOptions.Builder toOptions(Invocation invocation) {
    SessionOptions.Builder options =
        SessionOptions.builder()
            .model(model)
            .cwd(invocation.isLocal() ? localCwd(invocation) : cwd)
            .permissions(permissions)
            .allow(allow == null ? List.of() : allow)
            .systemPrompt(systemPrompt)
            .repo(repo == null ? null : new Repo(urlOf(repo, invocation), ref))
            .agentVersion(agentVersion)
            .setup(setup == null ? List.of() : setup)
            .mcpServers(servers);
    return maxSteps == null ? options : options.maxSteps(maxSteps);
  }

  /** A clone goes to the session's own folder, not among the user's files. */
  private @Nullable String localCwd(Invocation invocation) {
    if ("".equals(cwd)) {
      throw Failure.badUsage("--cwd is empty.");
    }
    return cwd == null && repo != null ? null : folder(invocation);
  }

  /** Git runs in another folder, where a relative path would name something else. */
  private static String urlOf(String url, Invocation invocation) {
    return invocation.isLocal() && !url.isEmpty() && Files.exists(invocation.pathOf(url))
        ? invocation.absolute(url)
        : url;
  }
}
