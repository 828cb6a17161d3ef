package dev.offstage.cli.mcp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import org.jspecify.annotations.Nullable;

/** A fault in the use of the protocol. A tool's own failure is a result, which the model reads. */
final class RpcError extends RuntimeException {
  static final int PARSE_ERROR = -32700;
  static final int INVALID_REQUEST = -32600;
  static final int METHOD_NOT_FOUND = -32601;
  static final int INVALID_PARAMS = -32602;
  static final int UNSUPPORTED_VERSION = -32022;

  private static final long serialVersionUID = 1;

  private final int code;
  private final @Nullable ObjectNode data;

  RpcError(int code, String message) {
    this(code, message, null);
  }

  RpcError(int code, String message, @Nullable ObjectNode data) {
    super(message, null, false, false);
    this.code = code;
    this.data = data;
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object().put("code", code).put("message", getMessage());
    return data == null ? json : json.set("data", data);
  }
}
