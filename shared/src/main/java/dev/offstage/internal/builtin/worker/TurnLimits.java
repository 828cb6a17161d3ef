package dev.offstage.internal.builtin.worker;

import dev.offstage.event.StopReason;
import dev.offstage.internal.builtin.ModelName;
import dev.offstage.internal.builtin.model.TurnFailure;
import dev.offstage.session.Budget;
import dev.offstage.session.SessionOptions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The caller's limits on a turn. They are judged from its log, so a new worker counts on. */
record TurnLimits(SessionOptions options, Budget budget) {
  /** Why the turn's next call or model request must not be made, if it must not. */
  Optional<TurnFailure> reachedBy(TurnState turn) {
    Long maxTokens = budget.tokens();
    Long tokens = tokensOf(turn);
    if (maxTokens != null && tokens == null) {
      return failure(
          StopReason.ERROR,
          "The model's server reports no token counts, so budget.tokens cannot be kept to. Use budget.toolCalls.");
    }
    if (maxTokens != null && tokens != null && tokens >= maxTokens) {
      return failure(
          StopReason.BUDGET,
          "The turn used %s tokens, and its budget is %s.".formatted(tokens, maxTokens));
    }
    Integer maxCalls = budget.toolCalls();
    if (turn.nextCall() != null && maxCalls != null && turn.callsMade() >= maxCalls) {
      return failure(
          StopReason.BUDGET, "The turn used up its budget (toolCalls is %s).".formatted(maxCalls));
    }
    if (turn.nextCall() == null && turn.steps() >= options.maxSteps()) {
      return failure(
          StopReason.STEP_LIMIT,
          "The turn reached its step limit (maxSteps is %s).".formatted(options.maxSteps()));
    }
    return Optional.empty();
  }

  /** OpenAI counts cached input within the input, and Anthropic beside it. */
  private @Nullable Long tokensOf(TurnState turn) {
    Long tokens = turn.tokens();
    return tokens == null || ModelName.of(options.model()).openAi()
        ? tokens
        : Long.valueOf(tokens + turn.cachedTokens());
  }

  private static Optional<TurnFailure> failure(StopReason reason, String message) {
    return Optional.of(new TurnFailure(reason, message));
  }
}
