package dev.offstage.internal.agent.claude;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Streamed;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.agent.support.LineFields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Claude Code's closing line. Its subtype is "success" after many an early stop. */
final class ResultParser {
  private ResultParser() {}

  static void read(JsonNode result, Transcript out) {
    usage(result, out);
    if (result.path("is_error").asBoolean() || text(result, "subtype").startsWith("error")) {
      String error = ErrorWords.withStatus(errorOf(result, out), count(result, "api_error_status"));
      StopReason named = reasonNamedIn(result);
      out.fail(named == null ? ErrorWords.reasonIn(error) : named, error);
      return;
    }
    out.conversation(text(result, "session_id"));
    if (Streamed.WORDS.isHeld(out)) {
      Streamed.WORDS.whole(out, text(result, "result"));
    }
    Streamed.forget(out);
    if (result.has("structured_output")) {
      out.answer(result.path("structured_output"));
    }
    String earlyStop = earlyStopIn(result, out);
    if (earlyStop == null) {
      BackgroundTasks.answered(out);
    } else {
      StopReason named = reasonNamedIn(result);
      out.fail(named == null ? StopReason.ERROR : named, earlyStop);
    }
  }

  /** Why a run that reports no error did not finish, or null if it did. */
  private static @Nullable String earlyStopIn(JsonNode result, Transcript out) {
    String ending = text(result, "terminal_reason");
    String stop = text(result, "stop_reason");
    if (!isFinish(ending) || reasonNamedIn(result) != null || stop.equals("pause_turn")) {
      return "Claude Code stopped before it finished: " + (isFinish(ending) ? stop : ending) + ".";
    }
    if (out.hasWorked()) {
      return null;
    }
    if (text(result.path("prompt_ending"), "kind").startsWith("blocked")) {
      return text(result, "result");
    }
    return !ending.isEmpty() && text(result, "result").isBlank() ? ErrorWords.NO_REPLY : null;
  }

  /** A Stop hook runs only once the agent has had its say. */
  private static boolean isFinish(String ending) {
    return ending.isEmpty() || ending.equals("completed") || ending.equals("stop_hook_prevented");
  }

  /** Which of these fields is there depends on the version. */
  private static @Nullable StopReason reasonNamedIn(JsonNode result) {
    for (String field : List.of("terminal_reason", "subtype", "stop_reason")) {
      StopReason reason =
          switch (text(result, field)) {
            case "max_turns", "error_max_turns" -> StopReason.STEP_LIMIT;
            case "budget_exhausted", "error_max_budget_usd" -> StopReason.BUDGET;
            case "prompt_too_long",
                "blocking_limit",
                "rapid_refill_breaker",
                "model_context_window_exceeded" ->
                StopReason.CONTEXT_FULL;
            case "max_tokens" -> StopReason.OUTPUT_LIMIT;
            case "refusal" -> StopReason.REFUSED;
            default -> null;
          };
      if (reason != null) {
        return reason;
      }
    }
    return null;
  }

  private static String errorOf(JsonNode result, Transcript out) {
    String error = LineFields.message(result.path("result"));
    if (error.isBlank()) {
      error = LineFields.message(result.path("errors"));
    }
    if (error.isBlank()) {
      String warned = out.error();
      return warned != null ? warned : "Claude Code reported an error: " + text(result, "subtype");
    }
    return error.startsWith("Not logged in")
        ? error + " (set ANTHROPIC_API_KEY or CLAUDE_CODE_CREDENTIALS)"
        : error;
  }

  /**
   * A run may print several results. The usage by model counts sub-agents too, but not every
   * version prints it; the total cost runs on from earlier turns.
   */
  private static void usage(JsonNode result, Transcript out) {
    JsonNode main = result.path("usage");
    JsonNode byModel = result.path("model_usage_since_last_result");
    Double total = LineFields.price(result, "total_cost_usd");
    if (!main.isObject() && total == null) {
      return;
    }
    Usage before = out.usage();
    Double cost = total == null ? null : out.shareOf(new Usage(0, 0, null, total)).costUsd();
    if (byModel.isObject()) {
      cost = orZero(before.costUsd()) + sum(byModel, "costUSD");
    }
    out.addUsage(
        new Usage(
            Math.max(count(main, "input_tokens"), (long) sum(byModel, "inputTokens")),
            Math.max(count(main, "output_tokens"), (long) sum(byModel, "outputTokens")),
            Math.max(
                count(main, "cache_read_input_tokens"),
                (long) sum(byModel, "cacheReadInputTokens")),
            cost == null ? null : Math.max(0, cost - orZero(before.costUsd()))));
  }

  private static double sum(JsonNode byModel, String name) {
    double sum = 0;
    for (JsonNode model : byModel) {
      sum += model.path(name).asDouble();
    }
    return sum;
  }

  private static double orZero(@Nullable Double cost) {
    return cost == null ? 0 : cost;
  }
}
