package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.object;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.http.Reply;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Turns a step into an HTTP reply. */
final class Replies {
  private static final int DROP_DELAY_MILLIS = 300;

  private Replies() {}

  static Reply to(ModelRequest request, Step step) {
    String path = request.path();
    if (request.headers().containsKey("upgrade") && request.method().equals("GET")) {
      return ApiError.of(426, "No WebSocket here: use HTTP").reply(path);
    }
    if (path.contains("count_tokens") || path.contains(":countTokens")) {
      int count = ScriptedModel.INPUT_TOKENS;
      return Reply.json(200, object("input_tokens", count, "totalTokens", count).toString());
    }
    if (request.api().isEmpty() || !request.method().equals("POST")) {
      return ApiError.of(404, "Not a model endpoint").reply(path);
    }
    Reply reply =
        step.get("error").isInt() ? ApiError.of(step, request).reply(path) : answer(request, step);
    for (Map.Entry<String, JsonNode> header : step.get("headers").properties()) {
      reply = reply.withHeader(header.getKey(), header.getValue().asText());
    }
    return reply;
  }

  private static Reply answer(ModelRequest request, Step step) {
    List<Dialect.Frame> frames = new ArrayList<>();
    JsonNode whole =
        Dialect.of(request.api().orElseThrow()).write(Answer.of(step, request), frames);
    long delayMillis = Math.round(step.get("delay").asDouble() * 1000);
    if (!request.streams()) {
      return late(whole, frames, delayMillis);
    }
    JsonNode breakBy = step.get("breakBy");
    if (!breakBy.isMissingNode()) {
      keepChunks(frames, step.get("breakAfter").asInt());
    }
    if (breakBy.isInt()) {
      frames.add(new Dialect.Frame(ApiError.of(breakBy.asInt(), "").event(request), false));
    }
    return stream(frames, delayMillis, breakBy.asText().equals("drop"));
  }

  /** Removes whatever follows this many chunks. */
  private static void keepChunks(List<Dialect.Frame> frames, int chunks) {
    int kept = 0;
    for (int seen = 0; kept < frames.size() && seen < chunks; kept++) {
      seen += frames.get(kept).chunk() ? 1 : 0;
    }
    frames.subList(kept, frames.size()).clear();
  }

  private static Reply stream(List<Dialect.Frame> frames, long delayMillis, boolean dropped) {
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
          if (dropped) {
            // A client may discard what it has not read by the time the connection is lost.
            Thread.sleep(DROP_DELAY_MILLIS);
            throw new IOException("The script drops the connection.");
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
