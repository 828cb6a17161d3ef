package dev.offstage.internal.agent.claude;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.Notes;
import java.util.Set;

/** Follows the sub-agents and commands for which Claude Code stays alive after a result. */
final class BackgroundTasks {
  private static final String KEY = "b";
  private static final int MAX_NOTE_LENGTH = 200;
  private static final Set<String> OVER = Set.of("completed", "failed", "killed", "stopped");

  private BackgroundTasks() {}

  static void read(JsonNode line, Transcript out) {
    String recalled = out.recall(KEY);
    String tasks = recalled == null ? "" : recalled;
    switch (text(line, "subtype")) {
      case "task_started" -> tasks = with(tasks, line);
      case "task_notification" -> tasks = tasks.replace(entry(line), "");
      case "task_updated" -> {
        if (OVER.contains(text(line.path("patch"), "status"))) {
          tasks = tasks.replace(entry(line), "");
        }
      }
      case "background_tasks_changed" -> {
        tasks = "";
        for (JsonNode task : line.path("tasks")) {
          tasks = with(tasks, task);
        }
      }
      default -> {
        return;
      }
    }
    out.remember(KEY, tasks.isEmpty() ? null : tasks);
    out.backgroundWork(!tasks.isEmpty());
  }

  /** A task that does not fit is picked up again from the next full list. */
  private static String with(String tasks, JsonNode task) {
    String entry = entry(task);
    return tasks.contains(entry) || tasks.length() > MAX_NOTE_LENGTH ? tasks : tasks + entry;
  }

  private static String entry(JsonNode task) {
    return Notes.tag(text(task, "task_id")) + ",";
  }
}
