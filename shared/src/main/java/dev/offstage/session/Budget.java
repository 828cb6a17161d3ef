package dev.offstage.session;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import org.jspecify.annotations.Nullable;

/**
 * The most that one turn may use. Immutable. A turn that reaches a limit ends with the reason
 * {@code budget}; its work stays, and a next turn carries on. An agent that cannot enforce a limit
 * refuses the turn as {@code unsupported}.
 */
public final class Budget {
  private static final Budget NONE = new Budget(null, null, null);

  private final @Nullable Double usd;
  private final @Nullable Long tokens;
  private final @Nullable Integer toolCalls;

  private Budget(@Nullable Double usd, @Nullable Long tokens, @Nullable Integer toolCalls) {
    this.usd = usd;
    this.tokens = tokens;
    this.toolCalls = toolCalls;
  }

  /** No limit. */
  public static Budget none() {
    return NONE;
  }

  /**
   * Limits the cost in US dollars, which one model call may overshoot.
   *
   * @throws OffstageException {@code invalid_request} unless it is from 0.000001 to 1,000,000
   */
  public Budget withUsd(double limit) {
    if (!(limit >= 1e-6 && limit <= 1e6)) {
      throw Checks.invalid("budget.usd must be from 0.000001 to 1000000.");
    }
    return new Budget(limit, tokens, toolCalls);
  }

  /**
   * Limits input and output tokens together, which one model call may overshoot.
   *
   * @throws OffstageException {@code invalid_request} unless it is from 1 to 2,000,000,000
   */
  public Budget withTokens(long limit) {
    return new Budget(usd, Checks.range("budget.tokens", limit, 1, 2_000_000_000), toolCalls);
  }

  /**
   * Lets this many tool calls run, a sub-agent's included, and ends the turn at the next.
   *
   * @throws OffstageException {@code invalid_request} unless it is from 0 to 1,000,000
   */
  public Budget withToolCalls(int limit) {
    return new Budget(usd, tokens, (int) Checks.range("budget.toolCalls", limit, 0, 1_000_000));
  }

  public @Nullable Double usd() {
    return usd;
  }

  public @Nullable Long tokens() {
    return tokens;
  }

  public @Nullable Integer toolCalls() {
    return toolCalls;
  }

  /** Whether it limits nothing. */
  public boolean isNone() {
    return usd == null && tokens == null && toolCalls == null;
  }
}
