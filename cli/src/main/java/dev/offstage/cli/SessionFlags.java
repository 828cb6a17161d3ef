package dev.offstage.cli;

import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.session.Settings;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that make a session. Null means that one was not given. */
final class SessionFlags {
  @Option(
      names = "--agent",
      paramLabel = "A",
      description = "claude, codex, gemini, goose, opencode, pi, builtin or mock (the default).")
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
      description = "all (the default on Daytona), safe (the default locally) or ask.")
  @Nullable Permissions permissions;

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

  Agent agent() {
    return Agents.named(agent == null ? "mock" : agent);
  }

  SessionOptions toOptions(String sessionId, boolean local) {
    if (ref != null && repo == null) {
      throw Failure.badUsage("--ref needs --repo.");
    }
    SessionOptions.Builder options =
        SessionOptions.builder()
            .sessionId(sessionId)
            .model(model)
            .cwd(local ? localCwd() : cwd)
            .permissions(permissions)
            .allow(allow == null ? List.of() : allow)
            .systemPrompt(systemPrompt)
            .repo(repo == null ? null : new Repo(local ? localUrl(repo) : repo, ref))
            .agentVersion(agentVersion);
    return (maxSteps == null ? options : options.maxSteps(maxSteps)).build();
  }

  /** Refuses the flags that were given and that the existing session would not honour. */
  void requireAgreement(SessionOptions given, Settings session) {
    SessionOptions held = session.options();
    List<String> flags = new ArrayList<>();
    compare(flags, "--agent", agent, agent().name(), session.agent().name());
    compare(flags, "--model", model, given.model(), held.model());
    compare(flags, "--cwd", cwd, given.cwd(), held.cwd());
    compare(flags, "--permissions", permissions, permissions, session.permissions());
    compare(flags, "--allow", allow, Set.copyOf(given.allow()), Set.copyOf(held.allow()));
    compare(flags, "--system-prompt", systemPrompt, given.systemPrompt(), held.systemPrompt());
    compare(flags, "--repo or --ref", repo, given.repo(), held.repo());
    compare(flags, "--agent-version", agentVersion, given.agentVersion(), held.agentVersion());
    compare(flags, "--max-steps", maxSteps, given.maxSteps(), held.maxSteps());
    if (!flags.isEmpty()) {
      throw Failure.badUsage(
          "Session "
              + given.sessionId()
              + " was made with another "
              + String.join(", ", flags)
              + ", which no turn can change. Leave that out, or use a new session.");
    }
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

  /** A clone goes to the session's own folder, not among the user's files. */
  private @Nullable String localCwd() {
    if (cwd == null) {
      return repo == null ? NativeText.absolute(".") : null;
    }
    if (cwd.isEmpty()) {
      throw Failure.badUsage("--cwd is empty.");
    }
    return NativeText.absolute(cwd);
  }

  /** Git runs in another folder, where a relative path would name something else. */
  private static String localUrl(String url) {
    return !url.isEmpty() && Files.exists(NativeText.pathOf(url)) ? NativeText.absolute(url) : url;
  }
}
