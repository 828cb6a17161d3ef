package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.Escapes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Rows of JSON in aligned columns. A column that no row has a value for is left out. */
public final class Table {
  private static final int MAX_TEXT = 60;

  private final List<? extends JsonNode> rows;
  private final List<List<String>> columns = new ArrayList<>();

  public Table(List<? extends JsonNode> rows) {
    this.rows = rows;
  }

  public Table column(String heading, String field) {
    return column(heading, row -> row.path(field).asText(""));
  }

  /** A time to the second, which stays one word for {@code awk}. */
  public Table time(String heading, String field) {
    return column(heading, row -> row.path(field).asText("").replaceFirst("\\.\\d+", ""));
  }

  /** The beginning of a prompt or a command. It holds spaces, so it goes last. */
  public Table task() {
    return column(
        "PROMPT",
        row ->
            TurnView.shortened(
                (row.has("command")
                        ? "$ " + row.get("command").asText()
                        : row.path("prompt").asText(""))
                    .replaceAll("\\s+", " "),
                MAX_TEXT));
  }

  public Table column(String heading, Function<JsonNode, String> value) {
    List<String> cells = new ArrayList<>(List.of(heading));
    List<String> values = rows.stream().map(value).toList();
    values.forEach(text -> cells.add(text.isEmpty() ? "-" : Escapes.label(text)));
    if (!values.stream().allMatch(String::isEmpty)) {
      columns.add(cells);
    }
    return this;
  }

  /** The headings, then a line for each row. */
  public String text() {
    List<Integer> widths =
        columns.stream()
            .map(cells -> cells.stream().mapToInt(String::length).max().orElse(0) + 2)
            .toList();
    StringBuilder text = new StringBuilder();
    for (int row = 0; row <= rows.size(); row++) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < columns.size(); column++) {
        String cell = columns.get(column).get(row);
        line.append(cell).append(" ".repeat(widths.get(column) - cell.length()));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
