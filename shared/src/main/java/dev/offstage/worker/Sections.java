package dev.offstage.worker;

import java.util.ArrayList;
import java.util.List;

/** A script's output: lines under headings {@code ==> name <==}, which may repeat. */
final class Sections {
  private record Section(String name, List<String> lines) {}

  private final List<Section> sections = new ArrayList<>();

  Sections(String output) {
    for (String line : output.lines().toList()) {
      if (line.startsWith("==> ") && line.endsWith(" <==") && line.length() > 8) {
        sections.add(new Section(line.substring(4, line.length() - 4), new ArrayList<>()));
      } else if (!line.isEmpty() && !sections.isEmpty()) {
        sections.get(sections.size() - 1).lines().add(line);
      }
    }
  }

  /** The word that the script ended with; empty if its output was cut short. */
  String verdict() {
    int last = sections.size() - 1;
    return last > 0 && sections.get(last).name().equals("end") ? sections.get(last - 1).name() : "";
  }

  List<List<String>> all(String name) {
    return sections.stream().filter(s -> s.name().equals(name)).map(Section::lines).toList();
  }

  List<String> lines(String name) {
    return all(name).stream().findFirst().orElse(List.of());
  }
}
