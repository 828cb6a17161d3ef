package dev.offstage.cli.view;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.EscapeFilter;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.event.Event;
import java.util.function.Consumer;

/** A command's turn for a person to read: its output as it comes, and how it ended. */
final class CommandView implements Consumer<Event> {
  private final Console console;
  private final Consumer<String> output;
  private final EscapeFilter filter = new EscapeFilter();
  private boolean streamed;

  CommandView(Console console, Consumer<String> output) {
    this.console = console;
    this.output = output;
  }

  @Override
  public void accept(Event event) {
    console.waitingFor("Running");
    if (event instanceof Event.ToolDelta delta) {
      streamed = true;
      output.accept(filter.filter(delta.text()));
    } else if (event instanceof Event.ToolEnd end && !streamed) {
      output.accept(filter.filter(end.output()));
    } else if (event instanceof Event.Notice notice) {
      console.say(Tone.QUIET, Escapes.label(notice.message()));
    } else if (event instanceof Event.End end && end.error() != null) {
      console.say(
          Tone.ERROR, end.error().equals("cancelled") ? "The command was cancelled." : end.error());
    } else if (event instanceof Event.AgentCrashed crash) {
      console.say(Tone.ERROR, "The command died: " + Escapes.label(crash.message()));
    }
  }
}
