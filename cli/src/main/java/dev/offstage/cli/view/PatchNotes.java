package dev.offstage.cli.view;

import dev.offstage.cli.support.Hints;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.session.Changes;
import dev.offstage.session.PushResult;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What a patch or a push leaves out, which must never pass in silence. */
public final class PatchNotes {
  private static final int MAX_SHOWN = 20;

  private PatchNotes() {}

  public static void show(Console console, Changes changes) {
    showOmitted(console, changes.omitted());
    if (!changes.secrets().isEmpty()) {
      console.say(
          Tone.ERROR,
          "The patch holds the value of "
              + Escapes.label(String.join(", ", changes.secrets()))
              + ". Take it out before you share it; push will refuse it.");
    }
  }

  public static void show(Console console, PushResult push) {
    showOmitted(console, push.omitted());
    String branch = Escapes.label(push.branch());
    console.say(
        Tone.QUIET,
        push.commit() == null
            ? "Nothing has changed, so nothing was pushed."
            : "Branch " + branch + " is at " + Escapes.label(push.commit()) + ".");
  }

  public static String tooLarge(Changes changes, Hints hints, String sessionId) {
    if (changes.largest().isEmpty()) {
      return "The patch is larger than 4 MiB.\n"
          + hints.line("Leave out", "diff", sessionId, "--exclude", "GLOB");
    }
    return "The patch is larger than 4 MiB. The largest parts are:\n"
        + changes.largest().stream()
            .limit(MAX_SHOWN)
            .map(
                part ->
                    String.format(
                        Locale.ROOT,
                        "  %,13d bytes  %s\n",
                        part.bytes(),
                        Escapes.label(part.path())))
            .collect(Collectors.joining())
        + hints.line("Leave out", "diff", sessionId, "--exclude", changes.largest().get(0).path());
  }

  private static void showOmitted(Console console, List<Changes.Omission> omitted) {
    omitted.stream()
        .limit(MAX_SHOWN)
        .map(it -> Escapes.label("Left out: " + it.path() + " (" + it.reason() + ")"))
        .forEach(line -> console.say(Tone.QUESTION, line));
    if (omitted.size() > MAX_SHOWN) {
      console.say(
          Tone.QUESTION,
          "Left out: " + (omitted.size() - MAX_SHOWN) + " more, which --json lists.");
    }
  }
}
