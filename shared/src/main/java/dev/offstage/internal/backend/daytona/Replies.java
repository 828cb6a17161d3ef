package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.ExecResult;
import java.io.IOException;
import okhttp3.ResponseBody;

/** Reads replies in bounded memory: whatever runs in a sandbox decides how large they are. */
final class Replies {
  static final int MAX_OUTPUT_CHARS = 16 << 20;
  static final int MAX_FILE_BYTES = 32 << 20;

  private static final String MARK = ":offstage:";

  /** Put before a command, it shows where the output of the shell's own start-up files ends. */
  static final String PRINT_MARK = "printf " + MARK + ";";

  /** JSON spends six bytes on an escaped character. */
  private static final long MAX_JSON_BYTES = 6L * MAX_OUTPUT_CHARS + 1024;

  private static final JsonFactory BOUNDED =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(MAX_OUTPUT_CHARS)
                  .maxDocumentLength(MAX_JSON_BYTES)
                  .maxNestingDepth(32)
                  .maxTokenCount(50_000)
                  .build())
          .build();

  private Replies() {}

  /** Parsed as it arrives, so the raw reply is never held beside its text. */
  static JsonNode json(ResponseBody body) throws IOException {
    try {
      return Json.parse(BOUNDED.createParser(body.byteStream()));
    } catch (StreamConstraintsException e) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE,
          "The sandbox's reply is over 16 MiB. Send the output to a file and read it in parts.",
          e);
    }
  }

  static ExecResult execResult(ResponseBody body) throws IOException {
    JsonNode reply = json(body);
    String output = text(reply, "result");
    int mark = output.indexOf(MARK);
    // The schema makes the exit code optional, and -1 is Daytona's own word for "none".
    return new ExecResult(
        reply.path("exitCode").asInt(-1),
        mark < 0 ? output : output.substring(mark + MARK.length()));
  }

  static byte[] file(ResponseBody body) throws IOException {
    if (body.contentLength() > MAX_FILE_BYTES || body.source().request(MAX_FILE_BYTES + 1L)) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE, "The file is over 32 MiB. Read it in parts through exec.");
    }
    return body.source().readByteArray();
  }

  /** For a reply whose status says it all. Closing it drains the body. */
  static boolean ignored(ResponseBody unused) {
    return true;
  }

  static String text(JsonNode reply, String field) throws IOException {
    if (!reply.path(field).isTextual()) {
      throw new IOException("The reply has no " + field);
    }
    return reply.path(field).asText();
  }
}
