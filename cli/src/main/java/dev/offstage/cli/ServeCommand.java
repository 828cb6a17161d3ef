package dev.offstage.cli;

import com.sun.net.httpserver.HttpServer;
import dev.offstage.cli.serve.Gateway;
import dev.offstage.cli.serve.LocalContext;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Serve the routes on 127.0.0.1, through the Lambda handlers.",
    footer =
        "%nRequests need `Authorization: Bearer` with OFFSTAGE_TOKEN, or else with the random token that is printed.")
final class ServeCommand implements Subcommand {
  private static final String HOST = "127.0.0.1";

  /** A poll that waits holds a thread. Calls past this many queue. */
  private static final int MAX_CALLS = 512;

  @Option(names = "--port", paramLabel = "N", description = "By default 8080; 0 picks a free one.")
  int port = 8080;

  @Option(names = "--log", description = "Print each call's log line on stderr.")
  boolean log;

  private final Invocation invocation;
  private final Console console;

  ServeCommand(Invocation invocation) {
    this.invocation = invocation;
    this.console = invocation.console();
  }

  @Override
  public int run() {
    if (port < 0 || port > 65_535) {
      throw Failure.badUsage("--port must be from 0 to 65535.");
    }
    // HTTP drops the white space around a header's value, so no request could match it.
    Optional<String> given =
        invocation.variable("OFFSTAGE_TOKEN").map(String::strip).filter(token -> !token.isEmpty());
    String token = given.orElseGet(ServeCommand::randomToken);
    HttpServer server = bind();
    server.createContext(
        "/",
        new Gateway(
            invocation, token, function -> log ? new LocalContext(function, console) : null));
    server.setExecutor(threads());
    server.start();
    console.print(
        "http://"
            + HOST
            + ":"
            + server.getAddress().getPort()
            + "\n"
            + (given.isPresent() ? "" : "Authorization: Bearer " + token + "\n"));
    // Until a signal ends the process. Turns run in their sandboxes, and outlive it.
    return new CompletableFuture<Integer>().join();
  }

  private HttpServer bind() {
    // Headers and body are two writes, and the second would wait 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    // A client that is cut off while it sends too much sees a reset, and not our 413.
    System.setProperty("sun.net.httpserver.drainAmount", String.valueOf(64 << 20));
    // Seconds in which a request must arrive, so that a stalled one gives its thread back.
    System.setProperty("sun.net.httpserver.maxReqTime", "60");
    try {
      return HttpServer.create(
          new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port),
          MAX_CALLS);
    } catch (IOException e) {
      throw Failure.of(
          "Could not listen on "
              + HOST
              + ":"
              + port
              + ": "
              + e.getMessage()
              + ". Choose another --port.");
    }
  }

  private static ThreadPoolExecutor threads() {
    ThreadPoolExecutor threads =
        new ThreadPoolExecutor(
            MAX_CALLS, MAX_CALLS, 30, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
    threads.allowCoreThreadTimeOut(true);
    return threads;
  }

  private static String randomToken() {
    byte[] bytes = new byte[24];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
