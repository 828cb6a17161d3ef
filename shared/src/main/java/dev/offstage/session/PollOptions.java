package dev.offstage.session;

import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Which events to get. Immutable; the builder refuses a bad value at once. */
public final class PollOptions {
  /** The cursor at the beginning of a turn. */
  public static final String START = "start";

  private static final Duration MAX_WAIT = Duration.ofSeconds(20);

  private final @Nullable String turnId;
  private final @Nullable String cursor;
  private final Duration waitFor;
  private final int maxBytes;

  private PollOptions(Builder builder) {
    turnId = builder.turnId;
    cursor = builder.cursor;
    waitFor = builder.waitFor;
    maxBytes = builder.maxBytes;
  }

  public static Builder builder() {
    return new Builder();
  }

  public @Nullable String turnId() {
    return turnId;
  }

  public @Nullable String cursor() {
    return cursor;
  }

  public Duration waitFor() {
    return waitFor;
  }

  public int maxBytes() {
    return maxBytes;
  }

  /** Collects options. */
  public static final class Builder {
    private @Nullable String turnId;
    private @Nullable String cursor;
    private Duration waitFor = Duration.ZERO;
    private int maxBytes = Checks.MIB;

    private Builder() {}

    /** By default the cursor's turn, or else the latest. */
    public Builder turnId(@Nullable String id) {
      turnId = id == null ? null : Ids.require("turnId", id);
      return this;
    }

    /**
     * With a cursor, or {@link #START}, a poll only reads. With null it takes its events from the
     * session's own cursor, and no other such poll gets them.
     */
    public Builder cursor(@Nullable String from) {
      cursor = from;
      return this;
    }

    /**
     * How long to hold the call until there is news, up to 20 seconds.
     *
     * @throws dev.offstage.error.OffstageException {@code invalid_request} past that
     */
    public Builder waitFor(Duration duration) {
      if (Checks.notNull("duration", duration).isNegative() || duration.compareTo(MAX_WAIT) > 0) {
        throw Checks.invalid("wait must be from 0 to 20 seconds.");
      }
      waitFor = duration;
      return this;
    }

    /**
     * The most that the page may take in a Lambda reply, from 128 KB to 4 MiB; by default 1 MiB.
     *
     * @throws dev.offstage.error.OffstageException {@code invalid_request} outside that range
     */
    public Builder maxBytes(long bytes) {
      maxBytes = (int) Checks.range("maxBytes", bytes, 128_000, 4 * Checks.MIB);
      return this;
    }

    public PollOptions build() {
      return new PollOptions(this);
    }
  }
}
