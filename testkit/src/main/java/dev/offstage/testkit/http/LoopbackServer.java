package dev.offstage.testkit.http;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;

/** Serves a handler on 127.0.0.1 with keep-alive, logging each request and injecting faults. */
public final class LoopbackServer implements AutoCloseable {
  private static final int BACKLOG = 1024;

  private final String service;
  private final Traffic traffic;
  private final Handler handler;
  private final ServerSocket listener;
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads;

  private LoopbackServer(String service, Traffic traffic, Handler handler, ServerSocket listener) {
    this.service = service;
    this.traffic = traffic;
    this.handler = handler;
    this.listener = listener;
    this.threads =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, service);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Starts on a free port. {@code service} names this server's requests in the log. */
  public static LoopbackServer start(String service, Traffic traffic, Handler handler) {
    return start(service, 0, traffic, handler);
  }

  public static LoopbackServer start(String service, int port, Traffic traffic, Handler handler) {
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      LoopbackServer server =
          new LoopbackServer(service, traffic, handler, new ServerSocket(port, BACKLOG, loopback));
      server.threads.execute(server::accept);
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Such as {@code http://127.0.0.1:4000}, with no closing slash. */
  public String url() {
    return "http://127.0.0.1:" + port();
  }

  /** Hangs up on every client, as a load balancer does with idle ones. */
  public void dropConnections() {
    connections.forEach(LoopbackServer::closeQuietly);
  }

  @Override
  public void close() {
    closeQuietly(listener);
    threads.shutdownNow();
    dropConnections();
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = listener.accept();
        connections.add(socket);
        threads.execute(() -> serve(socket));
      }
    } catch (IOException | RejectedExecutionException closed) {
      dropConnections();
    }
  }

  private void serve(Socket socket) {
    try (socket) {
      Wire wire = new Wire(socket);
      boolean keepAlive = true;
      while (keepAlive) {
        Request request = wire.read(service);
        if (socket.isClosed()) {
          return; // A read that was under way can outlast the close.
        }
        Exchange exchange = traffic.arrived(request, wire.requestBytes());
        Reply reply = answer(exchange);
        if (exchange.fault().orElse(null) instanceof Fault.DropReply) {
          return;
        }
        wire.write(reply, exchange);
        keepAlive = !request.header("Connection").equalsIgnoreCase("close");
      }
    } catch (IOException | InterruptedException over) {
      // The client hung up, or this server is closing.
    } finally {
      connections.remove(socket);
    }
  }

  private Reply answer(Exchange exchange) throws InterruptedException {
    Request request = exchange.request();
    Fault fault = exchange.fault().orElse(null);
    if (!traffic.latency().isZero()) {
      Thread.sleep(traffic.latency().toMillis());
    }
    if (fault instanceof Fault.Refuse refusal) {
      return handler.refuse(request, refusal);
    } else if (fault instanceof Fault.Answer answer) {
      return answer.reply();
    } else if (fault instanceof Fault.Delay delay) {
      Thread.sleep(delay.duration().toMillis());
    } else if (fault instanceof Fault.PerformTwice) {
      perform(request);
    }
    Reply reply = perform(request);
    if (fault instanceof Fault.Then then) {
      then.action().run();
    }
    return reply;
  }

  /** A stand-in's own failure is printed, or a client's retry would hide it. */
  private Reply perform(Request request) throws InterruptedException {
    try {
      return handler.handle(request);
    } catch (IOException | RuntimeException e) {
      System.err.println("The stand-in failed on " + request + ": " + e);
      return Reply.json(500, "{\"message\":\"The stand-in failed; see its stderr\"}");
    }
  }

  private static void closeQuietly(AutoCloseable socket) {
    try {
      socket.close();
    } catch (Exception alreadyBroken) {
      // Closed is all that was wanted.
    }
  }
}
