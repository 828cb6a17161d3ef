package dev.offstage.tool;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.policy.gate.Gate;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A folder in a sandbox, what may be done there, and the tools that do it. Immutable.
 *
 * <pre>{@code
 * Workspace workspace = Workspace.of(sandbox).withCwd("app").withAllow(List.of("npm test"));
 * ToolResult result = workspace.bash().call("git status --short");
 * }</pre>
 */
public final class Workspace {
  private static final int MAX_VARIABLE_BYTES = 64 * 1024;
  private static final int MAX_ENV_BYTES = 1024 * 1024;

  private final Folder folder;
  private final Map<String, String> env;
  private final Gate gate;
  private final Duration timeout;

  private Workspace(Folder folder, Map<String, String> env, Gate gate, Duration timeout) {
    this.folder = folder;
    this.env = env;
    this.gate = gate;
    this.timeout = timeout;
  }

  /** The sandbox's working directory, with {@link Permissions#SAFE} and the default allowlist. */
  public static Workspace of(Sandbox sandbox) {
    return new Workspace(
        new Folder(sandbox, ".", true), Map.of(), new Gate(List.of()), Duration.ofSeconds(30));
  }

  /** Works in {@code cwd}: absolute or relative to the working directory, and made if missing. */
  public Workspace withCwd(String cwd) {
    Checks.withoutNul("cwd", cwd);
    return new Workspace(new Folder(folder.sandbox(), cwd, folder.guarded()), env, gate, timeout);
  }

  /** Sets the variables of bash commands: at most 64 KiB each and 1 MiB in all. */
  public Workspace withEnv(Map<String, String> variables) {
    long total = 0;
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      String name = Text.quoted(variable.getKey());
      if (!Shell.isIdentifier(variable.getKey()) || variable.getValue().indexOf('\0') >= 0) {
        throw new OffstageException(
            ErrorCode.INVALID_REQUEST,
            "env " + name + " needs a shell identifier as its name, and a value with no NUL.");
      }
      int bytes = Text.utf8Length(variable.getValue());
      // A session adds its marker to variables that may already be at the limit.
      total += variable.getKey().equals("OFFSTAGE_JOB") ? 0 : bytes;
      if (bytes > MAX_VARIABLE_BYTES || total > MAX_ENV_BYTES) {
        throw new OffstageException(
            ErrorCode.TOO_LARGE, "env " + name + " passes 64 KiB for one or 1 MiB for all.");
      }
    }
    return new Workspace(folder, Map.copyOf(variables), gate, timeout);
  }

  /** Tools treat {@code ASK} as {@code SAFE}: run an approved call with {@code ALL}. */
  public Workspace withPermissions(Permissions permissions) {
    boolean guarded = permissions != Permissions.ALL;
    return new Workspace(new Folder(folder.sandbox(), folder.cwd(), guarded), env, gate, timeout);
  }

  /**
   * Allows, besides the default allowlist, commands that begin with the words of one of these.
   *
   * @throws OffstageException {@code invalid_request} if a prefix is not just plain words
   */
  public Workspace withAllow(List<String> prefixes) {
    return new Workspace(folder, env, new Gate(prefixes), timeout);
  }

  /** Sets how long a bash command may run: from a millisecond to a day, by default 30 seconds. */
  public Workspace withTimeout(Duration limit) {
    if (limit.compareTo(Duration.ofMillis(1)) < 0 || limit.compareTo(Duration.ofDays(1)) > 0) {
      throw Checks.invalid(
          "The time limit must be from a millisecond to a day, not " + limit + ".");
    }
    return new Workspace(folder, env, gate, limit);
  }

  public Tool read() {
    return new ReadTool(folder);
  }

  public Tool grep() {
    return new GrepTool(folder);
  }

  public BashTool bash() {
    return new BashTool(
        new BashScript(folder, env, timeout), gate, folder.sandbox()::exec, /* policy= */ null);
  }

  /** Blocked unless permissions is {@code ALL}. */
  public Tool write() {
    return new WriteTool(folder);
  }

  /** Blocked unless permissions is {@code ALL}. */
  public Tool edit() {
    return new EditTool(folder);
  }

  /** All five tools. */
  public List<Tool> tools() {
    return List.of(read(), grep(), bash(), write(), edit());
  }

  public Optional<Tool> tool(String name) {
    return tools().stream().filter(tool -> tool.name().equals(name)).findFirst();
  }
}
