package dev.offstage.cli.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The methods of MCP that a server of tools needs, with a handshake or without one. */
final class McpMethods {
  /** The revision in which each request names its version, and there is no handshake. */
  private static final String STATELESS = "2026-07-28";

  /** Newest first. */
  private static final List<String> WITH_HANDSHAKE =
      List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");

  private final SessionTools tools;
  private final ObjectNode serverInfo;

  McpMethods(SessionTools tools, String version) {
    this.tools = tools;
    this.serverInfo = Json.object().put("name", "offstage").put("version", version);
  }

  ObjectNode answer(String method, JsonNode params, BooleanSupplier cancelled) {
    JsonNode version = params.path("_meta").path("io.modelcontextprotocol/protocolVersion");
    boolean stateless = version.asText().equals(STATELESS) || method.equals("server/discover");
    if (version.isTextual() && !version.asText().equals(STATELESS)) {
      ObjectNode data = Json.object().put("requested", Text.cut(version.asText(), 100));
      data.putArray("supported").add(STATELESS);
      throw new RpcError(RpcError.UNSUPPORTED_VERSION, "Unsupported protocol version.", data);
    }
    ObjectNode result =
        switch (method) {
          case "initialize" -> initialize(params.path("protocolVersion").asText());
          case "server/discover" ->
              uncached(introduction()).set("supportedVersions", Json.array().add(STATELESS));
          case "ping" -> Json.object();
          case "tools/list" ->
              (stateless ? uncached(Json.object()) : Json.object())
                  .set("tools", tools.definitions());
          case "tools/call" ->
              call(params.path("name").asText(), params.path("arguments"), cancelled);
          default ->
              throw new RpcError(
                  RpcError.METHOD_NOT_FOUND, "There is no method " + Text.quoted(method) + ".");
        };
    if (stateless) {
      result.put("resultType", "complete");
      result.putObject("_meta").set("io.modelcontextprotocol/serverInfo", serverInfo);
    }
    return result;
  }

  private ObjectNode initialize(String wanted) {
    String agreed = WITH_HANDSHAKE.contains(wanted) ? wanted : WITH_HANDSHAKE.get(0);
    return introduction().put("protocolVersion", agreed).set("serverInfo", serverInfo);
  }

  private ObjectNode introduction() {
    ObjectNode introduction = Json.object().put("instructions", tools.instructions());
    introduction.putObject("capabilities").putObject("tools");
    return introduction;
  }

  /** What we offer depends on our flags, which the person may change before the next start. */
  private static ObjectNode uncached(ObjectNode result) {
    return result.put("ttlMs", 0).put("cacheScope", "private");
  }

  private ObjectNode call(String name, JsonNode arguments, BooleanSupplier cancelled) {
    if (!tools.has(name)) {
      throw new RpcError(RpcError.INVALID_PARAMS, "There is no tool " + Text.quoted(name) + ".");
    }
    if (!arguments.isObject() && !arguments.isMissingNode() && !arguments.isNull()) {
      throw new RpcError(RpcError.INVALID_PARAMS, "arguments must be an object.");
    }
    try {
      ObjectNode fields = arguments instanceof ObjectNode given ? given : Json.object();
      return result(tools.call(name, fields, cancelled), false);
    } catch (OffstageException e) {
      return result(Problem.of(e).toJson(), true);
    } catch (RuntimeException e) {
      return result(Problem.unexpected(e).toJson(), true);
    }
  }

  private static ObjectNode result(JsonNode reply, boolean isError) {
    ObjectNode result = Json.object();
    result.putArray("content").addObject().put("type", "text").put("text", Json.text(reply));
    return result.put("isError", isError);
  }
}
