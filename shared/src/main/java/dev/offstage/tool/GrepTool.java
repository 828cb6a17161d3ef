package dev.offstage.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.ExecResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Searches files for a regular expression. */
record GrepTool(Folder folder, UnaryOperator<String> filter) implements Tool {
  private static final int MAX_PATTERN_BYTES = 8 * 1024;
  private static final int MAX_LINE_CHARS = 500;
  private static final int MAX_COUNT = 1_000_000;
  private static final Script GREP = Script.load(GrepTool.class, "grep.sh");

  private record Request(String regex, String path, String pathRegex) {
    static Request of(JsonNode json) {
      Input input = new Input(json);
      String path = input.optional("path", Input.MAX_PATH_BYTES);
      return new Request(
          Patterns.forLines(input.required("pattern", MAX_PATTERN_BYTES)),
          path.isEmpty() ? "." : path.replaceFirst("(?<=[^/])/++$", ""),
          Patterns.forPaths(input.optional("glob", Input.MAX_PATH_BYTES)));
    }

    boolean isAscii() {
      return withoutMark().chars().allMatch(c -> c < 128);
    }

    /** The pattern as a file that is not UTF-8 most likely spells it. */
    byte[] legacyRegex() {
      String text = withoutMark();
      return text.getBytes(
          ShownLines.LEGACY.newEncoder().canEncode(text) ? ShownLines.LEGACY : UTF_8);
    }

    private String withoutMark() {
      return regex.replace("(\uFEFF)?", "");
    }
  }

  @Override
  public String name() {
    return "grep";
  }

  @Override
  public String description() {
    return """
        Searches text files for an extended regular expression, and gives the first 50 matches \
        as "path:line:text", with the total. It skips .git, node_modules and binary files.

        WHEN TO USE: to find where a name or a phrase occurs.
        WHEN NOT TO USE: to see a known file (use read), or to find files by name (use bash with find).
        NEVER USE FOR: matches that span lines, or Perl's look-arounds and flags such as (?i).
        USAGE: {"pattern": "TODO|FIXME", "path": "src", "glob": "*.{ts,tsx}"}. Case matters. \
        Put a backslash before ( ) [ { . * + ? to match them as text.""";
  }

  @Override
  public ObjectNode inputSchema() {
    return new Schema()
        .required("pattern", "A POSIX extended regular expression.")
        .optional(
            "path", "string", "The folder or file to search; the working directory if absent.")
        .optional("glob", "string", "Only files whose path ends like this, such as *.java.")
        .build();
  }

  @Override
  public Optional<String> whyBlocked(JsonNode input) {
    return folder.whyBlocked(name(), Request.of(input).path());
  }

  @Override
  public ToolResult call(JsonNode input) {
    Request request = Request.of(input);
    if (Patterns.hasPerlGroup(request.regex())) {
      return ToolResult.failure(
          "The pattern is an invalid regular expression: there are no (?...) flags or look-arounds"
              + " here. For either case, write [Tt]odo.");
    }
    ExecResult result =
        folder
            .sandbox()
            .exec(
                folder
                    .command(GREP, request.path())
                    .withEnv("IN_REGEX", request.regex())
                    .withEnv("IN_LEGACY_REGEX", Text.base64(request.legacyRegex()))
                    .withEnv("IN_PATH_REGEX", request.pathRegex())
                    .withEnv("IN_MAX_COUNT", Integer.toString(MAX_COUNT)));
    if (!result.succeeded()) {
      return Folder.failure(name(), request.path(), result);
    }
    return show(request, filter.apply(ShownLines.decode(Folder.data(result))));
  }

  /** The script starts each line with a letter that says what it is. */
  private static ToolResult show(Request request, String report) {
    ShownLines display = new ShownLines(MAX_LINE_CHARS);
    List<String> lines = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    boolean truncated = false;
    for (String line : report.split("\r?\n", -1)) {
      if (line.startsWith("m")) {
        String match = line.replaceFirst("^m(\\./)*+", "").replace(":1:\uFEFF", ":1:");
        lines.add(display.show(match));
      } else if (line.matches("t\\d{1,9}")) {
        int total = Integer.parseInt(line.substring(1));
        if (total > lines.size()) {
          truncated = true;
          notes.add(
              "[Showing the first %s of %s matches. Narrow the pattern, path or glob.]"
                  .formatted(lines.size(), total > MAX_COUNT ? "more than " + MAX_COUNT : total));
        }
      } else if (line.startsWith("n")) {
        notes.add("[" + new ShownLines(MAX_LINE_CHARS).show(line.substring(1)) + "]");
      } else if (line.startsWith("l") && (display.wasGuessed() || !request.isAscii())) {
        notes.add(
            "[Files that are not UTF-8, such as %s, were read as Windows-1252, which may be the wrong code page.]"
                .formatted(
                    new ShownLines(MAX_LINE_CHARS).show(line.replaceFirst("^l(\\./)*+", ""))));
      }
    }
    if (lines.isEmpty()) {
      lines.add("No matches found.");
    }
    lines.addAll(notes);
    return ToolResult.of(String.join("\n", lines), truncated || display.wasCut());
  }
}
