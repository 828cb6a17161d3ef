package dev.offstage.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import java.util.Arrays;
import java.util.Optional;

/** Creates or replaces a file. */
record WriteTool(Folder folder) implements Tool {
  /** As base64, this fits in the 1 MiB of variables with which macOS starts a program. */
  static final int MAX_BYTES = 512 * 1024;

  /** As base64, this stays under Linux's 128 KiB for one variable. */
  private static final int PIECE_BYTES = 90 * 1024;

  private static final Script WRITE = Script.load(WriteTool.class, "write.sh");

  @Override
  public String name() {
    return "write";
  }

  @Override
  public String description() {
    return """
        Creates a file, and the folders above it, or replaces all that a file holds.

        WHEN TO USE: for a new file, or to rewrite most of one.
        WHEN NOT TO USE: to change part of a file (use edit).
        NEVER USE FOR: replacing a file that you have not read.
        USAGE: {"path": "notes/todo.md", "content": "# To do\\n"}. It may need approval.""";
  }

  @Override
  public ObjectNode inputSchema() {
    return new Schema()
        .required("path", "The file to write.")
        .required("content", "All of the file's text, at most 512 KiB.")
        .build();
  }

  @Override
  public Optional<String> whyBlocked(JsonNode json) {
    Input input = new Input(json);
    input.text("content", MAX_BYTES);
    return folder.whyChangeIsBlocked(name(), input.path());
  }

  @Override
  public ToolResult call(JsonNode json) {
    return whyBlocked(json).map(ToolResult::block).orElseGet(() -> write(new Input(json)));
  }

  private ToolResult write(Input input) {
    byte[] content = input.text("content", MAX_BYTES).getBytes(UTF_8);
    ExecResult result = store(folder, input.path(), content);
    return result.succeeded()
        ? ToolResult.of("Wrote %s bytes to %s.".formatted(content.length, input.path()), false)
        : Folder.failure(name(), input.path(), result);
  }

  static ExecResult store(Folder folder, String path, byte[] content) {
    Command command = folder.command(WRITE, path);
    int pieces = 0;
    for (int from = 0; from < content.length; from += PIECE_BYTES) {
      byte[] piece =
          Arrays.copyOfRange(content, from, Math.min(from + PIECE_BYTES, content.length));
      command = command.withEnv("IN_PIECE_" + pieces++, Text.base64(piece));
    }
    return folder.sandbox().exec(command.withEnv("IN_PIECES", Integer.toString(pieces)));
  }
}
