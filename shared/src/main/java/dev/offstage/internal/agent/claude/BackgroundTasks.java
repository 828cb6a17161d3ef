package dev.offstage.internal.agent.claude;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.Notes;
import dev.offstage.internal.util.Text;
import java.util.Objects;

/**
 * Follows what Claude Code stays alive for after a result. A command is something that the agent
 * left running. A sub-agent or a wake-up is work that it has yet to do.
 */
final class BackgroundTasks {
  // Two notes list tasks, as tags that each end in a comma.
  private static final String ALL = "b";
  private static final String AGENTS = "a";

  private static final String NEWEST = "n";
  private static final String WAKE_UP = "z";

  private static final int MAX_LIST_LENGTH = 63;
  private static final int MAX_DESCRIPTION_BYTES = 60;

  private BackgroundTasks() {}

  static void read(JsonNode line, Transcript out) {
    switch (text(line, "subtype")) {
      case "task_started" -> {
        add(line, out);
        if (isAgent(line) && line.path("is_backgrounded").asBoolean()) {
          out.notice(
              "The turn waits for a sub-agent in the background: " + text(line, "description"));
        }
      }
      case "task_notification" -> remove(line, text(line, "status"), out);
      case "task_updated" -> {
        String status = text(line.path("patch"), "status");
        if (status.matches("completed|failed|killed|stopped")) {
          remove(line, status, out);
        }
      }
      case "background_tasks_changed" -> {
        out.remember(ALL, null);
        line.path("tasks").forEach(task -> add(task, out));
      }
      default -> {
        return;
      }
    }
    out.backgroundWork(out.recall(ALL) != null);
  }

  static void readToolResult(JsonNode result, Transcript out) {
    if (result.has("scheduledFor")) {
      out.remember(WAKE_UP, count(result, "scheduledFor") > 0 ? "" : null);
    }
  }

  static void wokeUp(Transcript out) {
    out.remember(WAKE_UP, null);
  }

  /** The agent has ended its reply in good order. */
  static void answered(Transcript out) {
    if (out.recall(WAKE_UP) != null) {
      out.notice("The turn waits for a wake-up that the agent has scheduled.");
      out.warn(StopReason.ERROR, "The agent scheduled a wake-up, and exited before it came.");
      return;
    }
    out.close();
    if (out.recall(ALL) != null && out.recall(AGENTS) == null && out.error() == null) {
      String newest = out.recall(NEWEST);
      out.notice(
          "The agent has answered. The turn waits for what it left running in the background"
              + (newest == null || newest.isEmpty() ? "." : ": " + newest));
      out.leftRunning();
    }
  }

  private static void add(JsonNode task, Transcript out) {
    list(ALL, task, out);
    if (isAgent(task)) {
      list(AGENTS, task, out);
    }
    out.remember(NEWEST, firstWords(text(task, "description")));
  }

  /** Whole words only, since a key that is cut would no longer be masked. */
  private static String firstWords(String description) {
    String cut = Text.cut(description, MAX_DESCRIPTION_BYTES);
    return cut.equals(description) ? cut : cut.substring(0, Math.max(0, cut.lastIndexOf(' ')));
  }

  /** If the agent itself stopped a sub-agent, it goes on to speak, which undoes the warning. */
  private static void remove(JsonNode task, String status, Transcript out) {
    unlist(ALL, task, out);
    if (unlist(AGENTS, task, out) && status.matches("killed|stopped")) {
      out.warn(StopReason.ERROR, "Claude Code stopped a sub-agent that was still at work.");
    }
  }

  private static boolean isAgent(JsonNode task) {
    return text(task, "task_type").matches(".*(agent|workflow|teammate)");
  }

  /** A task that does not fit is picked up again from the next full list. */
  private static void list(String key, JsonNode task, Transcript out) {
    String tasks = Objects.requireNonNullElse(out.recall(key), "");
    if (!tasks.contains(entry(task)) && tasks.length() < MAX_LIST_LENGTH) {
      out.remember(key, tasks + entry(task));
    }
  }

  private static boolean unlist(String key, JsonNode task, Transcript out) {
    String tasks = Objects.requireNonNullElse(out.recall(key), "");
    String rest = tasks.replace(entry(task), "");
    out.remember(key, rest.isEmpty() ? null : rest);
    return rest.length() < tasks.length();
  }

  private static String entry(JsonNode task) {
    return Notes.tag(text(task, "task_id")) + ",";
  }
}
