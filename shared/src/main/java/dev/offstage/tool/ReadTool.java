package dev.offstage.tool;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.ExecResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Shows a window of a text file's lines. */
record ReadTool(Folder folder, UnaryOperator<String> filter) implements Tool {
  private static final int MAX_LINES = 500;
  private static final int MAX_LINE_CHARS = 2000;
  private static final int MAX_OUTPUT_BYTES = 100 * 1024;
  private static final Script READ = Script.load(ReadTool.class, "read.sh");

  private record Request(String path, int offset, int limit) {
    static Request of(JsonNode json) {
      Input input = new Input(json);
      int limit = Math.min(input.positive("limit", MAX_LINES), MAX_LINES);
      return new Request(input.path(), input.positive("offset", 1), limit);
    }
  }

  @Override
  public String name() {
    return "read";
  }

  @Override
  public String description() {
    return """
        Reads a text file, as numbered lines ("12: text"), at most 500 at a time.

        WHEN TO USE: to see a file whose path you know, and before you edit it.
        WHEN NOT TO USE: to search many files (use grep), or to list a folder (use bash with ls).
        NEVER USE FOR: binary files, devices or pipes.
        USAGE: {"path": "src/App.java"}, then {"path": "src/App.java", "offset": 501} for more. \
        Paths are relative to the working directory. The line numbers are not part of the file.""";
  }

  @Override
  public ObjectNode inputSchema() {
    return new Schema()
        .required("path", "The file to read.")
        .optional("offset", "integer", "The first line to show, counted from 1.")
        .optional("limit", "integer", "How many lines to show, at most 500.")
        .build();
  }

  @Override
  public Optional<String> whyBlocked(JsonNode input) {
    return folder.whyBlocked(name(), Request.of(input).path());
  }

  @Override
  public ToolResult call(JsonNode input) {
    Request request = Request.of(input);
    String endMark = Ids.random();
    ExecResult result =
        folder
            .sandbox()
            .exec(
                folder
                    .command(READ, request.path())
                    .withEnv("IN_OFFSET", Integer.toString(request.offset()))
                    .withEnv("IN_LIMIT", Integer.toString(request.limit()))
                    .withEnv("IN_END_MARK", endMark));
    if (!result.succeeded()) {
      return Folder.failure(name(), request.path(), result);
    }
    String window = ShownLines.decode(Folder.data(result));
    int end = window.indexOf("\n" + endMark);
    if (end >= 0) {
      return show(request, lines(window.substring(0, end)), true);
    }
    // The window may have ended within its last line, so that one is shown only if it is alone.
    List<String> lines = lines(window);
    return show(request, lines.size() > 1 ? lines.subList(0, lines.size() - 1) : lines, false);
  }

  private List<String> lines(String text) {
    List<String> lines = new ArrayList<>(List.of(filter.apply(text).split("\r?\n", -1)));
    if (lines.get(lines.size() - 1).isEmpty()) {
      lines.remove(lines.size() - 1);
    }
    return lines;
  }

  private static ToolResult show(Request request, List<String> lines, boolean reachedEnd) {
    if (lines.isEmpty()) {
      return request.offset() == 1
          ? ToolResult.of("(empty file)", false)
          : ToolResult.failure(
              "%s ends before line %s.".formatted(Text.quoted(request.path()), request.offset()));
    }
    List<String> shown = new ArrayList<>();
    ShownLines display = new ShownLines(MAX_LINE_CHARS);
    int bytes = 0;
    for (String line : lines.subList(0, Math.min(lines.size(), request.limit()))) {
      long number = (long) request.offset() + shown.size();
      String text = number == 1 && line.startsWith("\uFEFF") ? line.substring(1) : line;
      String shortened = display.show(text);
      bytes += ShownLines.jsonBytes(shortened);
      if (bytes > MAX_OUTPUT_BYTES) {
        break;
      }

      shown.add(number + ": " + shortened);
    }
    boolean more = !reachedEnd || shown.size() < lines.size();
    long next = (long) request.offset() + shown.size();
    if (display.wasGuessed()) {
      shown.add(
          "[The file is not UTF-8. It is shown as Windows-1252, which may be the wrong code page.]");
    }
    if (more) {
      shown.add("[Output cut (truncated). To read on, use offset " + next + ".]");
    }
    return ToolResult.of(String.join("\n", shown), more || display.wasCut());
  }
}
