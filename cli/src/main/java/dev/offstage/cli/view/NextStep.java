package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Hints;
import dev.offstage.event.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What to do about the way in which a turn ended. */
public final class NextStep {
  /** How the agents and our gate word a call that the permissions do not allow. */
  private static final Pattern REFUSAL =
      Pattern.compile(
          "(?i)blocked|denied|no such tool|unavailable tool|tool .{1,80} not found|read-only"
              + "|not (allowed|permitted|available)|requires approval|permission");

  /** Claude Code's own words for it. */
  private static final String REFUSES_ROOT = "cannot be used with root";

  private static final String GO_ON = "Go on.";

  private final Hints hints;
  private final String sessionId;
  private boolean sawRefusal;
  private boolean refusedRoot;

  public NextStep(Hints hints, String sessionId) {
    this.hints = hints;
    this.sessionId = sessionId;
  }

  void see(Event event) {
    if (event instanceof Event.ToolEnd tool && tool.isError()) {
      sawRefusal |= REFUSAL.matcher(tool.output()).find();
    } else if (event instanceof Event.AgentCrashed crash) {
      refusedRoot = crash.output().contains(REFUSES_ROOT);
    }
  }

  boolean sawRefusal() {
    return sawRefusal;
  }

  /** Empty for a turn that went well, or is not over. */
  public Optional<String> after(JsonNode status) {
    String reason = status.path("stopReason").asText();
    if (refusedRoot || status.path("error").asText().contains(REFUSES_ROOT)) {
      return Optional.of(
          "Claude Code refuses --permissions all as root. Run as another user, or let it ask. If"
              + " this machine is a throwaway container, say so instead.\n"
              + next("Ask", "--permissions", "ask", "PROMPT")
              + "\n"
              + next("Container", "--permissions", "all", "--env", "IS_SANDBOX=1", "PROMPT"));
    } else if (!reason.isEmpty() && !reason.equals("finished")) {
      return Optional.of(("Stop reason: " + reason + ".\n" + commandFor(reason)).stripTrailing());
    } else if (sawRefusal && status.path("permissions").asText().equals("safe")) {
      return Optional.of(
          "A call was blocked: under the permissions safe, the agent may only read.\n"
              + next("Ask first", "--permissions", "ask", GO_ON)
              + "\n"
              + next("Allow all", "--permissions", "all", GO_ON));
    }
    return Optional.empty();
  }

  /** The turn's own error has said what to do. This is the command that does it. */
  private String commandFor(String reason) {
    return switch (reason) {
      case "command_failed" -> "";
      case "timeout" -> next("Carry on", "--timeout", "2h", GO_ON);
      case "cancelled", "crashed", "stalled", "budget", "step_limit", "rate_limited" ->
          next("Carry on", GO_ON);
      case "output_limit" -> next("Carry on", "Go on, in smaller steps.");
      case "context_full", "refused" -> next("Start over", "--fresh", "PROMPT");
      default -> next("Try again", "PROMPT");
    };
  }

  private String next(String purpose, String... arguments) {
    List<String> words = new ArrayList<>(List.of("run", "--session", sessionId));
    words.addAll(List.of(arguments));
    return hints.line(purpose, words.toArray(String[]::new));
  }
}
