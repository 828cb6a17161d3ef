package dev.offstage.tool;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.ExecResult;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** Replaces exact text in a file, and keeps its encoding and line endings. */
record EditTool(Folder folder) implements Tool {
  private static final int MAX_BYTES = WriteTool.MAX_BYTES;
  private static final Script FETCH = Script.load(EditTool.class, "fetch.sh");

  private record Request(String path, String before, String after, boolean everywhere) {
    static Request of(JsonNode json) {
      Input input = new Input(json);
      return new Request(
          input.path(),
          input.required("old_string", MAX_BYTES),
          input.text("new_string", MAX_BYTES),
          input.flag("replace_all"));
    }

    /** The read tool hides a line's CR, so a model never writes one. */
    Request withLineEndingsOf(String text) {
      if (text.contains("\r") && !text.contains("\n")) {
        return new Request(
            path, before.replaceAll("\r?\n", "\r"), after.replaceAll("\r?\n", "\r"), everywhere);
      }
      boolean crlf = text.contains("\r\n") && (!text.contains(before) || !before.contains("\n"));
      return crlf ? new Request(path, crlf(before), crlf(after), everywhere) : this;
    }

    private static String crlf(String text) {
      return text.replaceAll("\r?\n", "\r\n");
    }

    ToolResult failure(String why) {
      return ToolResult.failure("Cannot edit " + Text.quoted(path) + ": " + why);
    }
  }

  @Override
  public String name() {
    return "edit";
  }

  @Override
  public String description() {
    return """
        Replaces exact text in a file of up to 512 KiB. The text must occur once, unless \
        replace_all is true.

        WHEN TO USE: to change part of a file that you have read.
        WHEN NOT TO USE: for a new file or a whole rewrite (use write).
        NEVER USE FOR: binary files, or patterns: old_string is plain text, without line numbers.
        USAGE: {"path": "app.py", "old_string": "retries = 1", "new_string": "retries = 3"}. \
        It may need approval.""";
  }

  @Override
  public ObjectNode inputSchema() {
    return new Schema()
        .required("path", "The file to change.")
        .required("old_string", "The text to replace, with enough around it to be unique.")
        .required("new_string", "The text to put in its place.")
        .optional("replace_all", "boolean", "Replace every occurrence.")
        .build();
  }

  @Override
  public Optional<String> whyBlocked(JsonNode input) {
    return folder.whyChangeIsBlocked(name(), Request.of(input).path());
  }

  @Override
  public ToolResult call(JsonNode input) {
    return whyBlocked(input).map(ToolResult::block).orElseGet(() -> edit(Request.of(input)));
  }

  private ToolResult edit(Request request) {
    String most = Integer.toString(MAX_BYTES + 1);
    ExecResult fetched =
        folder.sandbox().exec(folder.command(FETCH, request.path()).withEnv("IN_BYTES", most));
    if (!fetched.succeeded()) {
      return Folder.failure(name(), request.path(), fetched);
    }
    byte[] bytes = Folder.data(fetched);
    if (bytes.length > MAX_BYTES) {
      return request.failure("it is larger than 512 KiB. Use bash.");
    }
    Charset charset = charsetOf(bytes);
    String text = new String(bytes, charset);
    if (text.indexOf('\0') >= 0) {
      return request.failure("it is a binary file.");
    }
    return replace(request.withLineEndingsOf(text), text, charset);
  }

  private ToolResult replace(Request request, String text, Charset charset) {
    long count = Pattern.compile(request.before(), Pattern.LITERAL).matcher(text).results().count();
    if (count == 0) {
      return request.failure("old_string is not in it. Read the file, and copy the text exactly.");
    }
    if (count > 1 && !request.everywhere()) {
      return request.failure(
          "old_string occurs " + count + " times. Add text around it, or set replace_all.");
    }
    if (!charset.equals(UTF_8) && !isUtf16(charset) && !canHold(text, request.after())) {
      return request.failure("it is not UTF-8, and its encoding may not hold new_string.");
    }
    // Sized first, since many replacements of a long text could fill the memory.
    long length = text.length() + count * (request.after().length() - request.before().length());
    byte[] edited =
        length > MAX_BYTES
            ? null
            : text.replace(request.before(), request.after()).getBytes(charset);
    if (edited == null || edited.length > MAX_BYTES) {
      return request.failure("it would grow past 512 KiB. Use bash.");
    }
    ExecResult stored = WriteTool.store(folder, request.path(), edited);
    String times = count == 1 ? "1 occurrence" : count + " occurrences";
    return stored.succeeded()
        ? ToolResult.of("Replaced " + times + " in " + request.path() + ".", false)
        : Folder.failure(name(), request.path(), stored);
  }

  /**
   * A legacy encoding is read as the read tool shows it, or else as Latin-1, which loses no byte.
   */
  private static Charset charsetOf(byte[] bytes) {
    for (Charset charset : new Charset[] {UTF_16LE, UTF_16BE, UTF_8, ShownLines.LEGACY}) {
      String text = new String(bytes, charset);
      boolean plausible = !isUtf16(charset) || text.startsWith("\uFEFF");
      if (plausible && Arrays.equals(text.getBytes(charset), bytes)) {
        return charset;
      }
    }
    return ISO_8859_1;
  }

  private static boolean isUtf16(Charset charset) {
    return charset.equals(UTF_16LE) || charset.equals(UTF_16BE);
  }

  /** The code page is a guess, so only a character that the file already has is safe to write. */
  private static boolean canHold(String text, String added) {
    return added.chars().distinct().allMatch(c -> c < 128 || text.indexOf(c) >= 0);
  }
}
