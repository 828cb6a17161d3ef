package dev.offstage.functions;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.builtin.worker.Assignment;
import dev.offstage.internal.builtin.worker.Worker;
import dev.offstage.internal.service.Deployment;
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
 * Runs the built-in agent's loop. It is invoked asynchronously, so if it throws or is killed,
 * Lambda runs it again.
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
    Assignment turn = Assignment.fromJson(Json.parse(input.readNBytes(MAX_EVENT_BYTES)));
    Sandbox sandbox = deployment.sandboxes().attach(turn.sandboxId(), deadline);
    Worker.Outcome outcome =
        new Worker(sandbox, turn.sessionId(), turn.turnId(), deployment::key).run(deadline);
    if (outcome == Worker.Outcome.OUT_OF_TIME) {
      // Not this call's deadline: there is nothing better to do with its last moments.
      deployment.workers().dispatch(turn, Deadline.after(HANDOVER_LIMIT));
    }
    ObjectNode report = turn.toJson().put("function", "worker");
    report.put("outcome", outcome.name().toLowerCase(Locale.ROOT));
    if (context != null) {
      context.getLogger().log(Json.text(report) + "\n");
    }
    output.write(Json.bytes(report));
  }
}
