package dev.offstage.testkit.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * HTTP/1.1 on one connection. The JDK's own server can neither count a request's bytes nor set
 * TCP_NODELAY without a flag for the whole JVM.
 */
final class Wire {
  private final InputStream in;
  private final OutputStream out;
  private long requestBytes;

  Wire(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
    out = new BufferedOutputStream(socket.getOutputStream(), 32 * 1024);
  }

  /** The next request. Throws {@link EOFException} once the client has hung up. */
  Request read(String service) throws IOException {
    requestBytes = 0;
    String[] start = line().split(" ", 3);
    if (start.length < 3) {
      throw new IOException("Not an HTTP request");
    }
    Map<String, String> headers = new LinkedHashMap<>();
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] sides = line.split(":", 2);
      headers.put(sides[0].toLowerCase(Locale.ROOT), sides.length > 1 ? sides[1].strip() : "");
    }
    if ("100-continue".equalsIgnoreCase(headers.get("expect"))) {
      out.write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(ISO_8859_1));
      out.flush();
    }
    byte[] body =
        "chunked".equalsIgnoreCase(headers.get("transfer-encoding"))
            ? chunks()
            : bytes(Integer.parseInt(headers.getOrDefault("content-length", "0")));
    return new Request(service, start[0], start[1], headers, body);
  }

  /** The size of the request that was read last. */
  long requestBytes() {
    return requestBytes;
  }

  void write(Reply reply, Exchange exchange) throws IOException, InterruptedException {
    boolean chunked = reply.length() < 0;
    StringBuilder head = new StringBuilder("HTTP/1.1 " + reply.status() + " \r\n");
    reply.headers().forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
    head.append(chunked ? "Transfer-Encoding: chunked" : "Content-Length: " + reply.length());
    exchange.answered(reply.status());
    send(head + "\r\n\r\n", exchange);
    if (chunked) {
      out.flush();
    }
    if (!exchange.request().method().equals("HEAD")) {
      reply.body().writeTo(body(chunked, exchange));
      send(chunked ? "0\r\n\r\n" : "", exchange);
    }
    out.flush();
  }

  private OutputStream body(boolean chunked, Exchange exchange) {
    return new OutputStream() {
      @Override
      public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        boolean framed = chunked && length > 0; // An empty chunk would end the body.
        if (framed) {
          send(Integer.toHexString(length) + "\r\n", exchange);
        }
        exchange.sending(length);
        out.write(bytes, offset, length);
        if (framed) {
          send("\r\n", exchange);
          out.flush();
        }
      }

      @Override
      public void flush() throws IOException {
        out.flush();
      }
    };
  }

  private void send(String text, Exchange exchange) throws IOException {
    exchange.sending(text.length());
    out.write(text.getBytes(ISO_8859_1));
  }

  private byte[] chunks() throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    int size;
    do {
      size = Integer.parseInt(line().split(";", 2)[0], 16);
      body.writeBytes(bytes(size));
      line();
    } while (size > 0);
    return body.toByteArray();
  }

  private byte[] bytes(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    requestBytes += count;
    return bytes;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException();
      }
      line.append((char) c);
    }
    requestBytes += line.length() + 1;
    return line.toString().strip();
  }
}
