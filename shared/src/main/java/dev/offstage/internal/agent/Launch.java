package dev.offstage.internal.agent;

import dev.offstage.internal.util.Script;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to run one turn, as plain data. The program starts in the session's {@code cwd}.
 *
 * <p>Each session has an <em>agent folder</em>, outside {@code cwd}, that lasts from turn to turn.
 * The program and its hooks find it in {@code OFFSTAGE_AGENT_DIR}, and the turn's own folder, which
 * holds {@code log}, in {@code OFFSTAGE_TURN_DIR}. A {@code prepare.sh} in the agent folder is
 * sourced just before the program starts, with its variables.
 *
 * @param program the CLI to find or install; null if {@code args} is a whole command line
 * @param env variables that override the caller's
 * @param defaultEnv variables that apply only where neither caller nor sandbox has set them
 * @param files texts to write in the agent folder first, by relative path
 * @param secretFiles like {@code files}, but removed when the turn ends
 * @param conversationId the id to report, for a CLI that is given one and never prints it
 */
public record Launch(
    @Nullable Program program,
    List<Value> args,
    String stdin,
    Map<String, Value> env,
    Map<String, Value> defaultEnv,
    Map<String, String> files,
    Map<String, String> secretFiles,
    @Nullable Credentials credentials,
    @Nullable String conversationId) {

  /** Literal text, followed by the absolute path of {@code agentFile} if there is one. */
  public record Value(String text, @Nullable String agentFile) {
    public static Value of(String text) {
      return new Value(text, null);
    }

    /** The absolute path of a file or folder in the agent folder. */
    public static Value pathOf(String agentFile) {
      return new Value("", agentFile);
    }
  }

  /**
   * The turn fails at once, naming the first variable, unless the sandbox has one of these
   * variables or one of these files under {@code HOME}.
   */
  public record Credentials(List<String> variables, List<String> homeFiles) {}

  /** Runs a CLI. */
  public static Builder of(Program program) {
    return new Builder(program);
  }

  /** Runs a script of our own. */
  public static Builder of(Script script) {
    return new Builder(null)
        .file("agent.sh", script.text())
        .args("sh")
        .arg(Value.pathOf("agent.sh"));
  }

  @Override
  public String toString() {
    return "Launch[" + program + "]";
  }

  /** Collects a {@link Launch}. */
  public static final class Builder {
    private final @Nullable Program program;
    private final List<Value> args = new ArrayList<>();
    private final Map<String, Value> env = new LinkedHashMap<>();
    private final Map<String, Value> defaultEnv = new LinkedHashMap<>();
    private final Map<String, String> files = new LinkedHashMap<>();
    private final Map<String, String> secretFiles = new LinkedHashMap<>();
    private final StringBuilder prepare = new StringBuilder();
    private String stdin = "";
    private @Nullable Credentials credentials;
    private @Nullable String conversationId;

    private Builder(@Nullable Program program) {
      this.program = program;
    }

    /** Arguments show in {@code ps}: never a prompt or a key. */
    public Builder args(String... words) {
      for (String word : words) {
        arg(Value.of(word));
      }
      return this;
    }

    public Builder arg(Value word) {
      args.add(word);
      return this;
    }

    public Builder stdin(String text) {
      stdin = text;
      return this;
    }

    public Builder env(String name, String value) {
      return env(name, Value.of(value));
    }

    public Builder env(String name, Value value) {
      env.put(name, value);
      return this;
    }

    public Builder defaultEnv(String name, String value) {
      return defaultEnv(name, Value.of(value));
    }

    public Builder defaultEnv(String name, Value value) {
      defaultEnv.put(name, value);
      return this;
    }

    public Builder file(String path, String content) {
      files.put(path, content);
      return this;
    }

    public Builder secretFile(String path, String content) {
      secretFiles.put(path, content);
      return this;
    }

    /** Adds to {@code prepare.sh}. */
    public Builder prepare(String script) {
      prepare.append(script);
      return this;
    }

    public Builder credentials(List<String> variables, List<String> homeFiles) {
      credentials = new Credentials(variables, homeFiles);
      return this;
    }

    public Builder conversationId(String id) {
      conversationId = id;
      return this;
    }

    public Launch build() {
      // Even an empty one, which replaces what an earlier turn left.
      files.put("prepare.sh", prepare.toString());
      return new Launch(
          program,
          List.copyOf(args),
          stdin,
          Map.copyOf(env),
          Map.copyOf(defaultEnv),
          Map.copyOf(files),
          Map.copyOf(secretFiles),
          credentials,
          conversationId);
    }
  }
}
