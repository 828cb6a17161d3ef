package dev.offstage.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.EscapeFilter;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.event.Event;
import dev.offstage.event.ToolNames;
import dev.offstage.internal.util.Json;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A turn for a person to read: the agent's words on stdout, and what it does on stderr. */
final class TurnView implements Consumer<Event> {
  private static final int MAX_LABEL = 120;

  /** The field that says most about a call, in order of preference. */
  private static final List<String> SUBJECTS =
      List.of("command", "pattern", "path", "url", "description", "query");

  private final Console console;
  private EscapeFilter words = new EscapeFilter();
  private boolean midLine;

  TurnView(Console console) {
    this.console = console;
  }

  @Override
  public void accept(Event event) {
    console.waitingFor(activityAfter(event));
    if (event instanceof Event.Token token) {
      print(words.filter(token.text()));
    } else if (event instanceof Event.ToolStart tool) {
      endMessage();
      String line = ToolNames.display(tool.name()) + " " + subjectOf(tool.input());
      console.say(Tone.TOOL, indent(tool.parentId()) + "> " + label(line));
    } else if (event instanceof Event.ToolEnd tool && tool.isError()) {
      String name = tool.name() == null ? "The tool" : ToolNames.display(tool.name());
      String reason =
          new EscapeFilter().filter(tool.output()).strip().lines().findFirst().orElse("");
      console.say(Tone.ERROR, indent(tool.parentId()) + "  " + label(name + " failed: " + reason));
    } else if (event instanceof Event.Notice notice) {
      console.say(Tone.QUIET, Escapes.label(notice.message()));
    } else if (event instanceof Event.ApprovalResult result) {
      String reason = result.reason() == null ? "" : ": " + result.reason();
      console.say(Tone.QUIET, "  " + label((result.allow() ? "Allowed" : "Denied") + reason));
    } else if (event instanceof Event.Usage usage) {
      endMessage();
      console.say(Tone.QUIET, describe(usage));
    } else if (event instanceof Event.End end) {
      endMessage();
      sayError(end.error());
    } else if (event instanceof Event.AgentCrashed crash) {
      endMessage();
      String output = new EscapeFilter().filter(crash.output()).indent(2);
      console.say(
          Tone.ERROR,
          ("The agent crashed: " + Escapes.label(crash.message()) + "\n" + output).strip());
    }
  }

  private static @Nullable String activityAfter(Event event) {
    return switch (event.type()) {
      case "end", "agent_crashed" -> null;
      case "reasoning" -> "Thinking";
      case "tool_start", "tool_delta" -> "Running a tool";
      case "approval_request" -> "Waiting for approval";
      default -> "Working";
    };
  }

  private void sayError(@Nullable String error) {
    if (error != null) {
      console.say(
          Tone.ERROR,
          error.equals("cancelled") ? "The turn was cancelled." : "The turn failed: " + error);
    }
  }

  private void print(String text) {
    if (!text.isEmpty()) {
      console.print(text);
      midLine = !text.endsWith("\n");
    }
  }

  private void endMessage() {
    words = new EscapeFilter();
    if (midLine) {
      print("\n");
    }
  }

  private static String describe(Event.Usage usage) {
    String cost =
        usage.costUsd() == null ? "" : String.format(Locale.ROOT, ", $%.4f", usage.costUsd());
    return "Tokens: " + usage.inputTokens() + " in, " + usage.outputTokens() + " out" + cost;
  }

  private static String subjectOf(JsonNode input) {
    return SUBJECTS.stream()
        .map(input::path)
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText)
        .findFirst()
        .orElseGet(() -> input.isEmpty() ? "" : Json.text(input));
  }

  private static String indent(@Nullable String parentId) {
    return parentId == null ? "" : "  ";
  }

  private static String label(String text) {
    String line = text.strip();
    return line.codePointCount(0, line.length()) <= MAX_LABEL
        ? Escapes.label(line)
        : Escapes.label(line.substring(0, line.offsetByCodePoints(0, MAX_LABEL))) + "...";
  }
}
