package dev.offstage.testkit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * A request as it arrived.
 *
 * @param service the name of the server that took it
 * @param target the path and query, still encoded
 * @param headers by lower-case name
 */
@SuppressWarnings("ArrayRecordComponent") // Bodies run to megabytes, and are never compared.
public record Request(
    String service, String method, String target, Map<String, String> headers, byte[] body) {

  /** The target without its query, still encoded. */
  public String path() {
    return target.split("\\?", 2)[0];
  }

  /** The decoded query parameters. */
  public Map<String, String> query() {
    Map<String, String> query = new LinkedHashMap<>();
    int mark = target.indexOf('?');
    if (mark >= 0) {
      for (String pair : target.substring(mark + 1).split("&", -1)) {
        String[] sides = pair.split("=", 2);
        query.put(
            URLDecoder.decode(sides[0], UTF_8),
            sides.length > 1 ? URLDecoder.decode(sides[1], UTF_8) : "");
      }
    }
    return query;
  }

  /** The header's value, or an empty string. */
  public String header(String name) {
    return headers.getOrDefault(name.toLowerCase(Locale.ROOT), "");
  }

  public String text() {
    return new String(body, UTF_8);
  }

  /** What a fault's pattern is matched against, such as {@code daytona-api GET /api/sandbox/a}. */
  @Override
  public String toString() {
    return (service + " " + method + " " + target + " " + header("X-Amz-Target")).strip();
  }
}
