package dev.offstage.functions;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.Json;

/** What a call gives back. Only callers over HTTP see the status. */
record Reply(int status, ObjectNode body) {
  static Reply ok(ObjectNode body) {
    return new Reply(200, body);
  }

  static Reply noContent() {
    return new Reply(204, Json.object());
  }
}
