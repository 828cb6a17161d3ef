package dev.offstage.functions;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.functions.internal.event.Call;
import dev.offstage.functions.internal.event.Refusals;
import dev.offstage.functions.internal.event.RequestReader;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.functions.internal.runtime.CallLog;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What every function does around its one call on the core. */
abstract class Handler implements RequestStreamHandler {
  /** Room for the largest body, of which an event may escape every character. */
  private static final int MAX_EVENT_BYTES = 4 * RequestReader.MAX_BODY_BYTES;

  /** With a cold start before it, still within the promised 25 s, and API Gateway's 29. */
  private static final Duration MAX_CALL = Duration.ofSeconds(23);

  private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(1);

  private final LambdaFunction function;

  Handler(LambdaFunction function) {
    this.function = function;
  }

  abstract Reply handle(Call call);

  @Override
  public void handleRequest(InputStream input, OutputStream output, @Nullable Context context)
      throws IOException {
    CallLog log = new CallLog(function);
    Deadline deadline = deadline(context);
    try {
      output.write(Json.bytes(answer(input.readNBytes(MAX_EVENT_BYTES + 1), deadline, log)));
    } finally {
      log.writeTo(context);
    }
  }

  private JsonNode answer(byte[] bytes, Deadline deadline, CallLog log) {
    Shape shape = Shape.DIRECT;
    try {
      if (bytes.length > MAX_EVENT_BYTES) {
        shape = Shape.ofOversized(RequestReader.namesInBeginningOf(bytes));
        throw Refusals.bodyTooLarge();
      }
      ObjectNode event = RequestReader.read(bytes);
      shape = Shape.of(event);
      Call call =
          shape == Shape.DIRECT
              ? Call.direct(event, bytes.length, deadline)
              : Call.overHttp(function, event, deadline);
      log.received(call);
      // A daily ping keeps the version's snapshot from going inactive.
      boolean ping = call.isDirect() && event.path("action").asText().equals("ping");
      return shape.answer(log.answered(ping ? Reply.ok(Json.object()) : handle(call)));
    } catch (OffstageException e) {
      return refuse(shape, log.failed(Problem.of(e)));
    } catch (RuntimeException e) {
      log.blame(e);
      return refuse(shape, log.failed(Problem.unexpected(e)));
    }
  }

  /** A direct call has no reply for a failure: it throws. */
  private static JsonNode refuse(Shape shape, Problem problem) {
    if (shape != Shape.DIRECT) {
      return shape.answer(problem);
    }
    String message = Json.text(problem.toJson());
    throw problem.retryable() ? new RetryableException(message) : new RejectedException(message);
  }

  static Deadline deadline(@Nullable Context context) {
    Deadline deadline = Deadline.after(MAX_CALL);
    return context == null
        ? deadline
        : deadline.within(
            Duration.ofMillis(context.getRemainingTimeInMillis()).minus(TIME_TO_ANSWER));
  }
}
