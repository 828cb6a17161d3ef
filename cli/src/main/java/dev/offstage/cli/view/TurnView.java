package dev.offstage.cli.view;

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
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A turn for a person to read: the agent's words, and on stderr what it does. */
final class TurnView implements Consumer<Event> {
  private static final int MAX_LABEL = 120;
  private static final int MAX_OUTPUT_LINES = 10;

  /** The field that says most about a call, in order of preference. */
  private static final List<String> SUBJECTS =
      List.of("command", "pattern", "path", "url", "description", "query");

  private final Console console;
  private final Consumer<String> wordsTo;
  private final UnaryOperator<String> rewording;
  private EscapeFilter words = new EscapeFilter();
  private boolean midLine;

  TurnView(Console console, Consumer<String> wordsTo, UnaryOperator<String> rewording) {
    this.console = console;
    this.wordsTo = wordsTo;
    this.rewording = rewording;
  }

  @Override
  public void accept(Event event) {
    console.waitingFor(activityAfter(event));
    if (event instanceof Event.Token token) {
      print(words.filter(token.text()));
    } else if (event instanceof Event.ToolStart tool) {
      endMessage();
      console.say(Tone.TOOL, indent(tool.parentId()) + "> " + callOf(tool.name(), tool.input()));
    } else if (event instanceof Event.ToolEnd tool) {
      showResult(tool);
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

  /** A call on one short line, such as {@code Bash npm test}. */
  static String callOf(String name, JsonNode input) {
    return label(ToolNames.display(name) + " " + subjectOf(input));
  }

  /** The first line of a failure, and the last lines of what a command printed. */
  private void showResult(Event.ToolEnd tool) {
    String margin = indent(tool.parentId()) + "  ";
    List<String> lines = new EscapeFilter().filter(tool.output()).strip().lines().toList();
    if (tool.isError()) {
      String name = tool.name() == null ? "The tool" : ToolNames.display(tool.name());
      console.say(
          Tone.ERROR, margin + label(name + " failed: " + (lines.isEmpty() ? "" : lines.get(0))));
      lines = lines.stream().skip(1).toList();
    }
    if ("shell".equals(tool.name())) {
      int hidden = Math.max(0, lines.size() - MAX_OUTPUT_LINES);
      if (hidden > 0) {
        console.say(Tone.QUIET, margin + "| ... " + hidden + " more above; --json has them all");
      }
      for (String line : lines.subList(hidden, lines.size())) {
        console.say(Tone.QUIET, margin + "| " + shortened(line, MAX_LABEL));
      }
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
          error.equals("cancelled")
              ? "The turn was cancelled."
              : "The turn failed: " + rewording.apply(error));
    }
  }

  private void print(String text) {
    if (!text.isEmpty()) {
      wordsTo.accept(text);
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
    return Escapes.label(shortened(text.strip(), MAX_LABEL));
  }

  static String shortened(String text, int characters) {
    return text.codePointCount(0, text.length()) <= characters
        ? text
        : text.substring(0, text.offsetByCodePoints(0, characters)) + "...";
  }
}
