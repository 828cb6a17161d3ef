package dev.offstage.job;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A script's output: sections that each begin with a line {@code ==> name [argument] <==}. */
final class Reply {
  private static final String OPENING = "==> ";
  private static final String CLOSING = " <==\n";

  private final Map<String, String> bodies = new HashMap<>();
  private final Map<String, String> arguments = new HashMap<>();

  Reply(String output) {
    for (int at = output.indexOf(OPENING); at >= 0; ) {
      int lineEnd = output.indexOf('\n', at) + 1;
      int next = lineEnd == 0 ? -1 : breakBeforeTitle(output, lineEnd - 1);
      int titleEnd = lineEnd - CLOSING.length();
      if (titleEnd > at + OPENING.length() && output.startsWith(CLOSING, titleEnd)) {
        String body =
            output.substring(lineEnd, next < 0 ? output.length() : Math.max(lineEnd, next));
        add(output.substring(at + OPENING.length(), titleEnd), body);
      }
      at = next < 0 ? -1 : next + 1;
    }
  }

  /** Looks for the arrow's tip, which base64 lacks, so that a log is passed in one quick scan. */
  private static int breakBeforeTitle(String output, int from) {
    int toTip = "\n==".length();
    int tip = output.indexOf('>', from + toTip);
    while (tip >= 0 && !output.startsWith("\n" + OPENING, tip - toTip)) {
      tip = output.indexOf('>', tip + 1);
    }
    return tip < 0 ? -1 : tip - toTip;
  }

  private void add(String title, String body) {
    int space = title.indexOf(' ');
    String name = space < 0 ? title : title.substring(0, space);
    // `head` names a claim by whichever of its two paths was read.
    bodies.put(name.startsWith("claims/") || name.endsWith("/claim") ? "claim" : name, body);
    arguments.put(name, title.substring(space + 1));
  }

  boolean has(String name) {
    return bodies.containsKey(name);
  }

  @Nullable String body(String name) {
    return bodies.get(name);
  }

  /** The number in a section's title, or 0 if there is no such section. */
  long number(String name) {
    try {
      return Long.parseLong(arguments.getOrDefault(name, "0"));
    } catch (NumberFormatException e) {
      throw Corruption.in("folder");
    }
  }
}
