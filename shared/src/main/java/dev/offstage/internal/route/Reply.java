package dev.offstage.internal.route;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;

/** What a call gives back. Only callers over HTTP see the status. */
public record Reply(int status, ObjectNode body) {
  public static Reply ok(ObjectNode body) {
    return new Reply(200, body);
  }

  public static Reply noContent() {
    return new Reply(204, Json.object());
  }
}
