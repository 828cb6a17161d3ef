package dev.offstage.cli.flags;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;

/** Reads the prompt, and the files that options name, as Windows and Unix tools write them. */
public final class Inputs {
  private static final String MARK = "\uFEFF";

  /** UTF-32 first: its little-endian mark begins with that of UTF-16. */
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /** The longest prompt in UTF-32, with its mark. */
  private static final int MAX_STDIN_BYTES = 4 * Checks.MIB + 4;

  private static final int MAX_FILE_BYTES = 3 * Checks.MIB;

  private Inputs() {}

  /** The argument itself, or stdin for a dash; either without a byte-order mark. */
  public static String text(Invocation invocation, String argument, String what) {
    String text = argument.equals("-") ? stdin(invocation, what) : withoutMark(argument);
    if (text.isEmpty()) {
      throw Failure.badUsage(what + " is empty.");
    }
    return text;
  }

  static byte[] file(Invocation invocation, String flag, String path) {
    String named = flag + " " + Text.quoted(path);
    try (InputStream in = Files.newInputStream(invocation.pathOf(path))) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw Failure.badUsage(named + " is larger than 3 MiB, which no request can carry.");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw Failure.badUsage(named + " does not exist.");
    } catch (IOException e) {
      throw Failure.badUsage(named + " cannot be read: " + e.getMessage());
    }
  }

  /** JSON from a file, or given in place, which is how an argument that opens a brace is taken. */
  static JsonNode json(Invocation invocation, String flag, String argument) {
    String text =
        argument.startsWith("{") ? argument : decode(file(invocation, flag, argument), flag);
    try {
      return Json.parse(text);
    } catch (IOException e) {
      // The parser's own words would quote the text, which may hold a key.
      String where =
          e instanceof JsonProcessingException json && json.getLocation() != null
              ? " (line " + json.getLocation().getLineNr() + ")"
              : "";
      throw Failure.badUsage(flag + " is not valid JSON" + where + ".");
    }
  }

  private static String stdin(Invocation invocation, String what) {
    try {
      byte[] bytes = invocation.stdin().readNBytes(MAX_STDIN_BYTES + 1);
      String text = bytes.length > MAX_STDIN_BYTES ? null : decode(bytes, what);
      if (text == null || Text.utf8Length(text) > Checks.MIB) {
        throw new OffstageException(
            ErrorCode.TOO_LARGE,
            what + " is larger than 1 MiB. Put it in a file, and name the file in its place.");
      }
      return text;
    } catch (IOException e) {
      throw Failure.of("Could not read stdin: " + e.getMessage());
    }
  }

  private static String decode(byte[] bytes, String what) {
    Charset charset = charsetOf(bytes);
    try {
      return withoutMark(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      throw Failure.badUsage(what + " is not " + charset + ". Convert it, with iconv for example.");
    }
  }

  private static Charset charsetOf(byte[] bytes) {
    for (Charset charset : MARKED) {
      byte[] mark = MARK.getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        return charset;
      }
    }
    // With no mark, the zeros beside the first letters tell, as they do for JSON.
    boolean[] zero = new boolean[4];
    for (int i = 0; i < zero.length; i++) {
      zero[i] = i < bytes.length && bytes[i] == 0;
    }
    if (bytes.length < 2 || bytes.length % 2 != 0 || (!zero[0] && !zero[1])) {
      return UTF_8;
    } else if (bytes.length % 4 == 0 && zero[1] && (zero[0] || (zero[2] && zero[3]))) {
      return MARKED.get(zero[0] ? 1 : 0);
    }
    return zero[0] ? UTF_16BE : UTF_16LE;
  }

  private static String withoutMark(String text) {
    return text.startsWith(MARK) ? text.substring(1) : text;
  }
}
