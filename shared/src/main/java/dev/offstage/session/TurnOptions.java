package dev.offstage.session;

import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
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

  private TurnOptions(Builder builder) {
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

  /** Collects options. */
  public static final class Builder {
    private @Nullable String turnId;
    private Map<String, String> env = Map.of();
    private List<Message> history = List.of();
    private Duration timeout = Duration.ofHours(1);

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
      long bytes = messages.stream().mapToLong(m -> Text.utf8Length(m.content())).sum();
      Checks.size("history", bytes, Checks.MIB);
      history = List.copyOf(messages);
      return this;
    }

    /** From a second to a day, by default an hour. It holds whether or not anyone polls. */
    public Builder timeout(Duration limit) {
      timeout = Duration.ofSeconds(Checks.range("timeoutSeconds", limit.toSeconds(), 1, 86_400));
      return this;
    }

    public TurnOptions build() {
      return new TurnOptions(this);
    }
  }
}
