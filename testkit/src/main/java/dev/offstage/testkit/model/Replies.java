package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.object;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.http.Reply;
import java.util.ArrayList;
import java.util.List;

/** Turns a step into an HTTP reply. */
final class Replies {
  private record Wording(String anthropic, String openAi, String google, String message) {}

  private Replies() {}

  static Reply to(ModelRequest request, Step step) {
    String path = request.path();
    if (request.headers().containsKey("upgrade") && request.method().equals("GET")) {
      return error(path, 426, "No WebSocket here: use HTTP");
    }
    if (path.contains("count_tokens") || path.contains(":countTokens")) {
      int count = ScriptedModel.INPUT_TOKENS;
      return Reply.json(200, object("input_tokens", count, "totalTokens", count).toString());
    }
    if (request.api().isEmpty() || !request.method().equals("POST")) {
      return error(path, 404, "Not a model endpoint");
    }
    if (step.get("error").isInt()) {
      return error(path, step.get("error").asInt(), step.get("message").asText());
    }
    List<Dialect.Frame> frames = new ArrayList<>();
    JsonNode whole = Dialect.of(request.api().get()).write(Answer.of(step, request), frames);
    long delayMillis = Math.round(step.get("delay").asDouble() * 1000);
    return request.streams() ? stream(frames, delayMillis) : late(whole, frames, delayMillis);
  }

  /** An error that each vendor's client can read. An empty message stands for the usual one. */
  static Reply error(String path, int status, String message) {
    Wording wording = wording(status);
    String text = message.isEmpty() ? wording.message() : message;
    JsonNode body =
        path.contains("/models/")
            ? object("error", object("code", status, "message", text, "status", wording.google()))
            : object(
                "type",
                "error",
                "error",
                object("type", wording.anthropic(), "code", wording.openAi(), "message", text));
    Reply reply = Reply.json(status, body.toString());
    return status == 429 ? reply.withHeader("Retry-After", "1") : reply;
  }

  private static Wording wording(int status) {
    return switch (Math.min(status, 500)) {
      case 401 ->
          new Wording(
              "authentication_error",
              "invalid_api_key",
              "UNAUTHENTICATED",
              "Scripted invalid API key");
      case 429 ->
          new Wording(
              "rate_limit_error",
              "rate_limit_exceeded",
              "RESOURCE_EXHAUSTED",
              "Scripted rate limit");
      case 500 -> new Wording("api_error", "server_error", "INTERNAL", "Scripted server error");
      default ->
          new Wording(
              "invalid_request_error",
              "invalid_request",
              "INVALID_ARGUMENT",
              "Scripted bad request");
    };
  }

  private static Reply stream(List<Dialect.Frame> frames, long delayMillis) {
    return Reply.stream(
        200,
        "text/event-stream",
        out -> {
          for (Dialect.Frame frame : frames) {
            Thread.sleep(frame.chunk() ? delayMillis : 0);
            JsonNode data = frame.data();
            String name = data.has("type") ? "event: " + data.get("type").asText() + "\n" : "";
            String text = data.isTextual() ? data.asText() : data.toString();
            out.write((name + "data: " + text + "\n\n").getBytes(UTF_8));
          }
        });
  }

  /** One body, which takes as long as its stream would have. */
  private static Reply late(JsonNode whole, List<Dialect.Frame> frames, long delayMillis) {
    Reply reply = Reply.json(200, whole.toString());
    return new Reply(
        200,
        reply.headers(),
        reply.length(),
        out -> {
          Thread.sleep(delayMillis * frames.stream().filter(Dialect.Frame::chunk).count());
          reply.body().writeTo(out);
        });
  }
}
