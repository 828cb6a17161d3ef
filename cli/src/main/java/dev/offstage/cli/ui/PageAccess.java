package dev.offstage.cli.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import java.net.URI;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides who is answered. A browser sends a cookie to every port of a host, an agent's own test
 * server included. So the cookie opens only the page's files, and a call needs the token itself.
 */
final class PageAccess {
  private final String origin;
  private final String token = secret();
  private final String cookie;

  PageAccess(int port) {
    this.origin = "http://127.0.0.1" + (port == 80 ? "" : ":" + port);
    this.cookie = "offstage-" + port + "=" + secret();
  }

  URI signInUrl() {
    return URI.create(origin + "/?token=" + token);
  }

  void admitCall(HttpExchange exchange) {
    Headers headers = exchange.getRequestHeaders();
    requireOwnOrigin(headers);
    if (!matches(headers.getFirst("Authorization"), "Bearer " + token)) {
      throw notSignedIn();
    }
  }

  void admitFile(HttpExchange exchange) {
    Headers headers = exchange.getRequestHeaders();
    requireOwnOrigin(headers);
    if (matches(exchange.getRequestURI().getRawQuery(), "token=" + token)) {
      exchange.getResponseHeaders().set("Set-Cookie", cookie + "; Path=/; HttpOnly; SameSite=Lax");
    } else if (headers.getOrDefault("Cookie", List.of()).stream()
        .flatMap(line -> Arrays.stream(line.split(";")))
        .noneMatch(given -> matches(given.strip(), cookie))) {
      throw notSignedIn();
    }
  }

  /** Another site can reach this port by a request, or by pointing its own name at 127.0.0.1. */
  private void requireOwnOrigin(Headers headers) {
    String from = headers.getFirst("Origin");
    if (!origin.equals("http://" + headers.getFirst("Host"))
        || (from != null && !from.equals(origin))) {
      throw new OffstageException(
          ErrorCode.UNAUTHORIZED, "This server answers only its own page, at " + origin + ".");
    }
  }

  private static OffstageException notSignedIn() {
    return new OffstageException(
        ErrorCode.UNAUTHORIZED,
        "Open the whole address that offstage ui printed. It is new each time the command starts.");
  }

  private static boolean matches(@Nullable String given, String secret) {
    // The time that isEqual takes depends only on the length of its first argument.
    return given != null && MessageDigest.isEqual(given.getBytes(UTF_8), secret.getBytes(UTF_8));
  }

  private static String secret() {
    byte[] bytes = new byte[24];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
