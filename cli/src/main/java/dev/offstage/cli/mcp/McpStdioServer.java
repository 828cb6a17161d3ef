package dev.offstage.cli.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * JSON-RPC, one message a line. Requests run side by side, so that a wait holds up nothing.
 *
 * <p>The official Java SDK has one server for the revisions with a handshake and another for the
 * one without, and neither answers the other's clients. We need both, and only tools.
 */
public final class McpStdioServer {
  /** Room for the routes' largest request, with its text escaped. */
  private static final int MAX_LINE_BYTES = 8 << 20;

  private static final int MAX_CALLS = 64;

  private final McpMethods methods;
  private final Consumer<JsonNode> out;

  /** By id, whether the client has cancelled each request that is under way. */
  private final Map<JsonNode, AtomicBoolean> underWay = new ConcurrentHashMap<>();

  /**
   * @param out writes one message, from any thread
   */
  public McpStdioServer(SessionTools tools, String version, Consumer<JsonNode> out) {
    this.methods = new McpMethods(tools, version);
    this.out = out;
  }

  /** Returns when the input has ended, and all that it asked has been answered. */
  public void serve(InputStream input) throws IOException, InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(MAX_CALLS);
    try {
      InputStream in = new BufferedInputStream(input);
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int next = 0; next >= 0; ) {
        next = in.read();
        if (next == '\n' || next < 0) {
          receive(line.toByteArray(), threads);
          line.reset();
        } else if (line.size() <= MAX_LINE_BYTES && (next > ' ' || line.size() > 0)) {
          line.write(next);
        }
      }
    } finally {
      threads.shutdown();
    }
    threads.awaitTermination(2, TimeUnit.MINUTES);
  }

  private void receive(byte[] line, ExecutorService threads) {
    if (line.length == 0) {
      return;
    }
    try {
      JsonNode message = parse(line);
      JsonNode id = message.path("id");
      if (id.isTextual() || id.isNumber()) {
        AtomicBoolean cancelled = new AtomicBoolean();
        underWay.put(id, cancelled);
        threads.execute(() -> answer(id, message, cancelled));
      } else if (!id.isMissingNode() || !message.path("method").isTextual()) {
        throw new RpcError(
            RpcError.INVALID_REQUEST, "Send one request a line, with a method and an id.");
      } else if (message.path("method").asText().equals("notifications/cancelled")) {
        underWay.getOrDefault(message.at("/params/requestId"), new AtomicBoolean()).set(true);
      }
    } catch (RpcError e) {
      out.accept(reply(NullNode.getInstance()).set("error", e.toJson()));
    }
  }

  private void answer(JsonNode id, JsonNode request, AtomicBoolean cancelled) {
    ObjectNode reply = reply(id);
    try {
      String method = request.path("method").asText();
      reply.set("result", methods.answer(method, request.path("params"), cancelled::get));
    } catch (RpcError e) {
      reply.set("error", e.toJson());
    }
    underWay.remove(id, cancelled);
    if (!cancelled.get()) {
      out.accept(reply);
    }
  }

  private static JsonNode parse(byte[] line) {
    if (line.length > MAX_LINE_BYTES) {
      throw new RpcError(RpcError.INVALID_REQUEST, "The message is larger than 8 MiB.");
    }
    try {
      return Json.parse(line);
    } catch (IOException e) {
      throw new RpcError(RpcError.PARSE_ERROR, "The line is not valid JSON.");
    }
  }

  private static ObjectNode reply(JsonNode id) {
    return Json.object().put("jsonrpc", "2.0").set("id", id);
  }
}
