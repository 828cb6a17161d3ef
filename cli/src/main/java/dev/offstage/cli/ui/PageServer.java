package dev.offstage.cli.ui;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves the page, and the calls that it makes, on 127.0.0.1. */
public final class PageServer implements AutoCloseable {
  private static final String API = "/api/";

  /** One byte past the routes' limit, which is enough to refuse it. */
  private static final int MAX_BODY_BYTES = PageCalls.MAX_BODY_BYTES + 1;

  /** Trusted Types with no policy make the browser refuse to parse any string as HTML. */
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
                  + " connect-src 'self'; base-uri 'none'; form-action 'none';"
                  + " frame-ancestors 'none'; require-trusted-types-for 'script';"
                  + " trusted-types 'none'",
          "Cache-Control", "no-store",
          "Cross-Origin-Opener-Policy", "same-origin",
          "Cross-Origin-Resource-Policy", "same-origin",
          "Referrer-Policy", "no-referrer",
          "X-Content-Type-Options", "nosniff",
          "X-DNS-Prefetch-Control", "off");

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final PageAccess access;
  private final PageCalls calls;

  /**
   * Starts to listen.
   *
   * @param port 0 for any that is free
   * @throws IOException if the port cannot be had
   */
  public PageServer(int port, PageCalls calls) throws IOException {
    // Headers and body are two writes, and the second would wait 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    // A browser that is cut off while it sends too much sees a reset, and not our 413.
    System.setProperty("sun.net.httpserver.drainAmount", String.valueOf(64 << 20));
    // Seconds in which a request must arrive, so that a stalled one gives its thread back.
    System.setProperty("sun.net.httpserver.maxReqTime", "60");
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    this.server = HttpServer.create(new InetSocketAddress(loopback, port), 0);
    this.access = new PageAccess(server.getAddress().getPort());
    this.calls = calls;
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  /** The address that signs a browser in. */
  public URI signInUrl() {
    return access.signInUrl();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      HEADERS.forEach(exchange.getResponseHeaders()::set);
      try {
        if (exchange.getRequestURI().toString().startsWith(API)) {
          serveCall(exchange);
        } else {
          serveFile(exchange);
        }
      } catch (OffstageException e) {
        refuse(exchange, Problem.of(e));
      } catch (RuntimeException e) {
        refuse(exchange, Problem.unexpected(e));
      }
    }
  }

  private void serveCall(HttpExchange exchange) throws IOException {
    access.admitCall(exchange);
    String target = exchange.getRequestURI().toString().substring(API.length() - 1);
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES);
    JsonNode reply = calls.answer(exchange.getRequestMethod(), target, body);
    respond(exchange, 200, "application/json", Json.bytes(reply));
  }

  private void serveFile(HttpExchange exchange) throws IOException {
    access.admitFile(exchange);
    PageFiles.Content file =
        PageFiles.find(exchange.getRequestURI().getRawPath())
            .filter(found -> exchange.getRequestMethod().equals("GET"))
            .orElseThrow(() -> new OffstageException(ErrorCode.NOT_FOUND, "No such page."));
    respond(exchange, 200, file.type(), file.read());
  }

  private static void refuse(HttpExchange exchange, Problem problem) throws IOException {
    respond(exchange, problem.status(), "application/problem+json", Json.bytes(problem.toJson()));
  }

  private static void respond(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", type);
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
    } else {
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
