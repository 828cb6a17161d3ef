package dev.offstage.testkit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What a server answers.
 *
 * @param length of the body, or -1 to send each write as a chunk of its own
 */
public record Reply(int status, Map<String, String> headers, long length, Body body) {
  /** Writes a reply's body. If it throws, the connection is cut where it stands. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException, InterruptedException;
  }

  public static Reply empty(int status) {
    return new Reply(status, Map.of(), 0, out -> {});
  }

  public static Reply of(int status, String contentType, byte[] body) {
    return new Reply(
        status, Map.of("Content-Type", contentType), body.length, out -> out.write(body));
  }

  public static Reply json(int status, String json) {
    return of(status, "application/json; charset=utf-8", json.getBytes(UTF_8));
  }

  /** A body that reaches the client as it is written, such as server-sent events. */
  public static Reply stream(int status, String contentType, Body body) {
    return new Reply(status, Map.of("Content-Type", contentType), -1, body);
  }

  public Reply withHeader(String name, String value) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    all.put(name, value);
    return new Reply(status, all, length, body);
  }
}
