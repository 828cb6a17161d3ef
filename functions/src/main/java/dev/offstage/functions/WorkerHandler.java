package dev.offstage.functions;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.functions.internal.runtime.CallLog;
import dev.offstage.internal.builtin.worker.Assignment;
import dev.offstage.internal.builtin.worker.Worker;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.service.IndexSweep;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Runs the built-in agent's loop, and the daily sweep of the index. It is invoked asynchronously,
 * so if it throws or is killed, Lambda runs it again.
 */
public final class WorkerHandler implements RequestStreamHandler {
  private static final int MAX_EVENT_BYTES = 4096;
  private static final Duration HANDOVER_LIMIT = Duration.ofSeconds(20);

  private final Deployment deployment;

  /** For Lambda. */
  public WorkerHandler() {
    this(Handlers.forLambda());
  }

  public WorkerHandler(Deployment deployment) {
    this.deployment = deployment;
  }

  @Override
  public void handleRequest(InputStream input, OutputStream output, @Nullable Context context)
      throws IOException {
    Deadline deadline =
        context == null
            ? Deadline.none()
            : Deadline.after(Duration.ofMillis(context.getRemainingTimeInMillis()));
    CallLog log =
        new CallLog("worker", deployment.environment().get(CallLog.STACK_VARIABLE).orElse(null));
    try {
      JsonNode event = Json.parse(input.readNBytes(MAX_EVENT_BYTES));
      log.began(event);
      ObjectNode report =
          event.path("action").asText().equals("sweep")
              ? sweep(event, deadline)
              : work(event, deadline);
      log.ended(report.put("function", "worker"));
      output.write(Json.bytes(report));
    } catch (OffstageException e) {
      log.failed(Problem.of(e));
      throw e;
    } catch (IOException | RuntimeException e) {
      log.blame(e);
      log.failed(Problem.unexpected(e));
      throw e;
    } finally {
      log.writeTo(context);
    }
  }

  private ObjectNode work(JsonNode event, Deadline deadline) {
    Assignment turn = Assignment.fromJson(event);
    Sandbox sandbox = deployment.sandboxes().attach(turn.sandboxId(), deadline);
    Worker.Outcome outcome =
        new Worker(sandbox, turn.sessionId(), turn.turnId(), deployment::key).run(deadline);
    if (outcome == Worker.Outcome.OUT_OF_TIME) {
      // Not this call's deadline: there is nothing better to do with its last moments.
      deployment.workers().dispatch(turn, Deadline.after(HANDOVER_LIMIT));
    }
    return turn.toJson().put("outcome", outcome.name().toLowerCase(Locale.ROOT));
  }

  private ObjectNode sweep(JsonNode event, Deadline deadline) {
    IndexSweep.Result result = deployment.sweep().run(event.path("cursor").textValue(), deadline);
    if (result.cursor() != null) {
      ObjectNode rest = Json.object().put("action", "sweep").put("cursor", result.cursor());
      deployment.invokeWorker(rest, Deadline.after(HANDOVER_LIMIT));
    }
    return Json.object()
        .put("outcome", result.cursor() == null ? "ended" : "out_of_time")
        .put("checked", result.checked())
        .put("removed", result.removed())
        .put("unsure", result.unsure());
  }
}
