package dev.offstage.tool;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.policy.gate.Gate;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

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
  private final UnaryOperator<String> filter;

  private Workspace(
      Folder folder,
      Map<String, String> env,
      Gate gate,
      Duration timeout,
      UnaryOperator<String> filter) {
    this.filter = filter;
    this.folder = folder;
    this.env = env;
    this.gate = gate;
    this.timeout = timeout;
  }

  /** The sandbox's working directory, with {@link Permissions#SAFE} and the default allowlist. */
  public static Workspace of(Sandbox sandbox) {
    return new Workspace(
        new Folder(Checks.notNull("sandbox", sandbox), ".", true),
        Map.of(),
        new Gate(List.of()),
        Duration.ofSeconds(30),
        UnaryOperator.identity());
  }

  /** Works in {@code cwd}: absolute or relative to the working directory, and made if missing. */
  public Workspace withCwd(String cwd) {
    Checks.withoutNul("cwd", Checks.notNull("cwd", cwd));
    return new Workspace(
        new Folder(folder.sandbox(), cwd, folder.guarded()), env, gate, timeout, filter);
  }

  /** Sets the variables of bash commands: at most 64 KiB each and 1 MiB in all. */
  public Workspace withEnv(Map<String, String> variables) {
    long total = 0;
    for (Map.Entry<String, String> variable : Checks.notNull("variables", variables).entrySet()) {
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
    return new Workspace(folder, Map.copyOf(variables), gate, timeout, filter);
  }

  /** Tools treat {@code ASK} as {@code SAFE}: run an approved call with {@code ALL}. */
  public Workspace withPermissions(Permissions permissions) {
    boolean guarded = Checks.notNull("permissions", permissions) != Permissions.ALL;
    return new Workspace(
        new Folder(folder.sandbox(), folder.cwd(), guarded), env, gate, timeout, filter);
  }

  /**
   * Allows, besides the default allowlist, commands that begin with the words of one of these.
   *
   * @throws OffstageException {@code invalid_request} if a prefix is not just plain words
   */
  public Workspace withAllow(List<String> prefixes) {
    return new Workspace(
        folder, env, new Gate(Checks.notNull("prefixes", prefixes)), timeout, filter);
  }

  /**
   * Allows only commands that begin with the words of one of these. A program of the default
   * allowlist keeps its rules, so {@code find} still cannot delete.
   *
   * @throws OffstageException {@code invalid_request} if a prefix is not just plain words
   */
  public Workspace withAllowOnly(List<String> prefixes) {
    return new Workspace(
        folder, env, Gate.only(Checks.notNull("prefixes", prefixes)), timeout, filter);
  }

  /**
   * Passes all that the tools say through {@code next}, after any filter set before. A session's
   * workspace masks its keys in this way. A filter may be given text that it has already filtered.
   */
  public Workspace withOutputFilter(UnaryOperator<String> next) {
    Checks.notNull("next", next);
    return new Workspace(folder, env, gate, timeout, text -> next.apply(filter.apply(text)));
  }

  /** Sets how long a bash command may run: from a millisecond to a day, by default 30 seconds. */
  public Workspace withTimeout(Duration limit) {
    if (Checks.notNull("limit", limit).compareTo(Duration.ofMillis(1)) < 0
        || limit.compareTo(Duration.ofDays(1)) > 0) {
      throw Checks.invalid(
          "The time limit must be from a millisecond to a day, not " + limit + ".");
    }
    return new Workspace(folder, env, gate, limit, filter);
  }

  /** The tool that shows a file's lines. */
  public Tool read() {
    return new FilteredTool(new ReadTool(folder, filter), filter);
  }

  /** The tool that searches files. */
  public Tool grep() {
    return new FilteredTool(new GrepTool(folder, filter), filter);
  }

  /** The tool that runs commands. */
  public BashTool bash() {
    return new BashTool(
        new BashScript(folder, env, timeout),
        gate,
        (text, command) -> folder.sandbox().exec(command),
        /* policy= */ null,
        filter);
  }

  /** Blocked unless permissions is {@code ALL}. */
  public Tool write() {
    return new FilteredTool(new WriteTool(folder), filter);
  }

  /** Blocked unless permissions is {@code ALL}. */
  public Tool edit() {
    return new FilteredTool(new EditTool(folder), filter);
  }

  /** All five tools. */
  public List<Tool> tools() {
    return List.of(read(), grep(), bash(), write(), edit());
  }

  /** The tool with this name, if there is one. */
  public Optional<Tool> tool(String name) {
    return tools().stream().filter(tool -> tool.name().equals(name)).findFirst();
  }

  /**
   * Calls {@link #read} for a file's first 500 lines.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad argument
   */
  public ToolResult readFile(String path) {
    return read().call(Json.object().put("path", path));
  }

  /**
   * Calls {@link #read} for at most {@code limit} lines from line {@code offset}, counted from 1.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad argument
   */
  public ToolResult readFile(String path, int offset, int limit) {
    return read().call(Json.object().put("path", path).put("offset", offset).put("limit", limit));
  }

  /**
   * Calls {@link #grep} for every file in the folder.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad argument
   */
  public ToolResult search(String pattern) {
    return search(pattern, null, null);
  }

  /**
   * Calls {@link #grep} for the files under {@code path} that match {@code glob}. Null is no limit.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad argument
   */
  public ToolResult search(String pattern, @Nullable String path, @Nullable String glob) {
    return grep().call(Json.object().put("pattern", pattern).put("path", path).put("glob", glob));
  }

  /**
   * Calls {@link #write}.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad argument
   */
  public ToolResult writeFile(String path, String content) {
    return write().call(Json.object().put("path", path).put("content", content));
  }

  /**
   * Calls {@link #edit} for text that occurs once in the file.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad argument
   */
  public ToolResult editFile(String path, String oldString, String newString) {
    return editFile(path, oldString, newString, false);
  }

  /**
   * Calls {@link #edit}, for every occurrence if {@code replaceAll} is set.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad argument
   */
  public ToolResult editFile(String path, String oldString, String newString, boolean replaceAll) {
    ObjectNode input = Json.object().put("path", path).put("replace_all", replaceAll);
    return edit().call(input.put("old_string", oldString).put("new_string", newString));
  }
}
