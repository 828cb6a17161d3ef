package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What holds for one turn. Immutable; the builder refuses a bad value at once. */
public final class TurnOptions {
  private final @Nullable String turnId;
  private final Map<String, String> env;
  private final List<Message> history;
  private final Duration timeout;
  private final boolean fresh;
  private final @Nullable Permissions permissions;
  private final Budget budget;
  private final @Nullable Duration idleTimeout;
  private final @Nullable JsonNode outputSchema;
  private final List<TurnFile> files;
  private final @Nullable Effort effort;

  private TurnOptions(Builder builder) {
    fresh = builder.fresh;
    permissions = builder.permissions;
    budget = builder.budget;
    idleTimeout = builder.idleTimeout;
    outputSchema = builder.outputSchema;
    files = builder.files;
    effort = builder.effort;
    turnId = builder.turnId;
    env = builder.env;
    history = builder.history;
    timeout = builder.timeout;
  }

  public static Builder builder() {
    return new Builder();
  }

  public @Nullable String turnId() {
    return turnId;
  }

  public Map<String, String> env() {
    return env;
  }

  public List<Message> history() {
    return history;
  }

  public Duration timeout() {
    return timeout;
  }

  public boolean fresh() {
    return fresh;
  }

  public @Nullable Permissions permissions() {
    return permissions;
  }

  public Budget budget() {
    return budget;
  }

  public @Nullable Duration idleTimeout() {
    return idleTimeout;
  }

  public @Nullable JsonNode outputSchema() {
    return outputSchema == null ? null : outputSchema.deepCopy();
  }

  public List<TurnFile> files() {
    return files;
  }

  public @Nullable Effort effort() {
    return effort;
  }

  /** Collects options. */
  public static final class Builder {
    private @Nullable String turnId;
    private Map<String, String> env = Map.of();
    private List<Message> history = List.of();
    private Duration timeout = Duration.ofHours(1);
    private boolean fresh;
    private @Nullable Permissions permissions;
    private Budget budget = Budget.none();
    private @Nullable Duration idleTimeout;
    private @Nullable JsonNode outputSchema;
    private List<TurnFile> files = List.of();
    private @Nullable Effort effort;

    private Builder() {}

    /**
     * A start with the same id and prompt returns the same turn and launches nothing, so a caller
     * that retries gives its own. By default {@code first} for a session's first turn, then random.
     */
    public Builder turnId(@Nullable String id) {
      turnId = id == null ? null : Ids.require("turnId", id);
      return this;
    }

    /** Variables for this turn alone. No file holds them once it has launched. */
    public Builder env(Map<String, String> variables) {
      env = Checks.variables("runEnv", variables);
      return this;
    }

    public Builder history(List<Message> messages) {
      long bytes =
          Checks.notNull("history", messages).stream()
              .mapToLong(m -> Text.utf8Length(m.content()))
              .sum();
      Checks.size("history", bytes, Checks.MIB);
      history = List.copyOf(messages);
      return this;
    }

    /** From a second to a day, by default an hour. It holds whether or not anyone polls. */
    public Builder timeout(Duration limit) {
      timeout =
          Duration.ofSeconds(
              Checks.range(
                  "timeoutSeconds", Checks.notNull("timeout", limit).toSeconds(), 1, 86_400));
      return this;
    }

    /** Whether to begin a new conversation, in the same folder. */
    public Builder fresh(boolean forget) {
      fresh = forget;
      return this;
    }

    /** For this turn alone; by default the session's. */
    public Builder permissions(@Nullable Permissions granted) {
      permissions = granted;
      return this;
    }

    /** By default none. It holds whether or not anyone polls. */
    public Builder budget(Budget limits) {
      budget = Checks.notNull("budget", limits);
      return this;
    }

    /**
     * Ends the turn as {@code stalled} once nothing has been written for this long. Waiting for an
     * approval does not count. Off by default.
     *
     * @throws OffstageException {@code invalid_request} unless it is from a second to a day
     */
    public Builder idleTimeout(@Nullable Duration limit) {
      idleTimeout =
          limit == null
              ? null
              : Duration.ofSeconds(Checks.range("idleSeconds", limit.toSeconds(), 1, 86_400));
      return this;
    }

    /**
     * A JSON Schema for the final answer, which {@link TurnReport#output} then gives: at most 64
     * KiB, with no outside {@code $ref}. The start checks it.
     */
    public Builder outputSchema(@Nullable JsonNode schema) {
      outputSchema = schema == null ? null : schema.deepCopy();
      return this;
    }

    /**
     * Files to write inside {@code cwd} first: up to 100, with 4 MiB in all.
     *
     * @throws OffstageException {@code too_large} past that, or {@code invalid_request} if two
     *     paths clash
     */
    public Builder files(List<TurnFile> toWrite) {
      Checks.count("files", Checks.notNull("files", toWrite).size(), 100);
      Checks.size("files", toWrite.stream().mapToLong(TurnFile::size).sum(), 4 * Checks.MIB);
      for (TurnFile file : toWrite) {
        if (toWrite.stream()
                .filter(other -> (other.path() + "/").startsWith(file.path() + "/"))
                .count()
            > 1) {
          throw Checks.invalid(
              "files names "
                  + Text.quoted(file.path())
                  + " twice, or as both a file and a folder.");
        }
      }
      files = List.copyOf(toWrite);
      return this;
    }

    /** By default the agent's own. */
    public Builder effort(@Nullable Effort level) {
      effort = level;
      return this;
    }

    public TurnOptions build() {
      return new TurnOptions(this);
    }
  }
}
