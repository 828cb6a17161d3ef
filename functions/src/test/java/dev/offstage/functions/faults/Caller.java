package dev.offstage.functions.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.functions.Handlers;
import dev.offstage.functions.RejectedException;
import dev.offstage.functions.RetryableException;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Sends direct payloads to the handlers. A failure comes back as its problem document. */
interface Caller {
  JsonNode send(LambdaFunction function, String payload);

  /** The handlers of a new deployment in this process, which know nothing of earlier calls. */
  static Caller cold(Map<String, String> settings) {
    Deployment deployment = Handlers.deployment(new Environment(settings));
    return (function, payload) -> {
      ByteArrayOutputStream reply = new ByteArrayOutputStream();
      try {
        Handlers.of(function, deployment)
            .handleRequest(new ByteArrayInputStream(payload.getBytes(UTF_8)), reply, null);
        return parse(reply.toString(UTF_8));
      } catch (RejectedException | RetryableException e) {
        return parse(e.getMessage());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  /** Repeats the request while it is told to, as a good caller does, and expects success. */
  default JsonNode call(LambdaFunction function, String payload) {
    JsonNode reply = send(function, payload);
    for (int i = 0; i < 5 && reply.path("retryable").asBoolean(); i++) {
      reply = send(function, payload);
    }
    assertThat(reply.has("code")).as("%s gave %s", payload, reply).isFalse();
    return reply;
  }

  /** Polls the latest turn to its end, with a cursor of its own or with the shared one. */
  default List<JsonNode> drain(String sessionId, boolean shared) {
    List<JsonNode> events = new ArrayList<>();
    for (String cursor = "start"; ; ) {
      String from = shared ? "" : ",'cursor':'" + cursor + "'";
      JsonNode page =
          call(LambdaFunction.POLL, payload(sessionId, "'wait':5,'maxBytes':128000" + from));
      page.path("events").forEach(events::add);
      cursor = page.path("cursor").asText();
      if (!page.path("running").asBoolean()) {
        return events;
      }
    }
  }

  /** JSON for a session, with further fields written in single quotes. */
  static String payload(String sessionId, String fields) {
    return ("{'sessionId':'" + sessionId + "'" + (fields.isEmpty() ? "" : ",") + fields + "}")
        .replace('\'', '"');
  }

  /** Each event as its text, or else as its type and error. */
  static List<String> brief(Iterable<JsonNode> events) {
    List<String> words = new ArrayList<>();
    events.forEach(
        e ->
            words.add(
                e.path("text")
                    .asText((e.path("type").asText() + " " + e.path("error").asText()).strip())));
    return words;
  }

  static JsonNode parse(String json) {
    try {
      return Json.parse(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
