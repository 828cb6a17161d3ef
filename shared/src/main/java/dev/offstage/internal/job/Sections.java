package dev.offstage.internal.job;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A script's output: sections that each begin with a line {@code ==> name [argument] <==}. A name
 * may repeat.
 */
public final class Sections {
  private static final String OPENING = "==> ";
  private static final String CLOSING = " <==\n";

  private record Section(String name, String argument, String body) {}

  private final List<Section> sections = new ArrayList<>();

  public Sections(String output) {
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

  private Sections(List<Section> common, List<Section> own) {
    sections.addAll(common);
    sections.addAll(own);
  }

  /**
   * A reply for each section of this name: what came before the first of them, then what follows
   * it. With no such section, this reply alone.
   */
  List<Sections> split(String name) {
    List<Integer> starts = new ArrayList<>();
    for (int i = 0; i < sections.size(); i++) {
      if (sections.get(i).name().equals(name)) {
        starts.add(i);
      }
    }
    starts.add(sections.size());
    List<Sections> parts = new ArrayList<>();
    for (int i = 1; i < starts.size(); i++) {
      parts.add(
          new Sections(
              sections.subList(0, starts.get(0)),
              sections.subList(starts.get(i - 1), starts.get(i))));
    }
    return parts.isEmpty() ? List.of(this) : parts;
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
    // `head` names a file by its path, of which a claim has two.
    String file = name.startsWith("claims/") ? "claim" : name.substring(name.lastIndexOf('/') + 1);
    sections.add(new Section(file, title.substring(space + 1), body));
  }

  public boolean has(String name) {
    return last(name) != null;
  }

  public @Nullable String body(String name) {
    Section section = last(name);
    return section == null ? null : section.body();
  }

  /** The number in a section's title, or 0 if there is no such section. */
  public long number(String name) {
    Section section = last(name);
    try {
      return section == null ? 0 : Long.parseLong(section.argument());
    } catch (NumberFormatException e) {
      throw Corruption.in("folder");
    }
  }

  /** The word that the script ended with; empty if its output was cut short. */
  public String verdict() {
    int last = sections.size() - 1;
    return last > 0 && sections.get(last).name().equals("end") ? sections.get(last - 1).name() : "";
  }

  /** The lines that are not empty, of each section with this name. */
  public List<List<String>> all(String name) {
    return sections.stream()
        .filter(section -> section.name().equals(name))
        .map(section -> section.body().lines().filter(line -> !line.isEmpty()).toList())
        .toList();
  }

  /** The same, of the first such section. */
  public List<String> lines(String name) {
    return all(name).stream().findFirst().orElse(List.of());
  }

  private @Nullable Section last(String name) {
    for (int i = sections.size() - 1; i >= 0; i--) {
      if (sections.get(i).name().equals(name)) {
        return sections.get(i);
      }
    }
    return null;
  }
}
