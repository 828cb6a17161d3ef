package dev.offstage.testkit.daytona;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.time.Instant;

/** JSON as Daytona's servers read and write it. */
final class Bodies {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Bodies() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  static JsonNode parse(Request request) {
    try {
      if (MAPPER.readTree(request.body()) instanceof ObjectNode object) {
        return object;
      }
    } catch (IOException e) {
      throw new Refusal(400, "invalid request body: " + e.getMessage());
    }
    throw new Refusal(400, "invalid request body");
  }

  /** Go escapes markup, which makes such text six times as long. */
  static Reply reply(int status, JsonNode value) {
    return Reply.json(
        status,
        value.toString().replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"));
  }

  static Reply error(Request request, Refusal refusal) {
    if (refusal.words.isEmpty()) {
      return Reply.empty(refusal.status);
    }
    return reply(
        refusal.status,
        object()
            .put("statusCode", refusal.status)
            .put("message", refusal.words)
            .put("path", request.path())
            .put("timestamp", Instant.now().toString()));
  }

  /** Go turns each byte of invalid UTF-8 into a U+FFFD of its own. */
  static String lossyText(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      in.position(in.position() + 1);
      out.put((char) 0xFFFD);
    }
    return out.flip().toString();
  }
}
