package dev.offstage.functions.internal.runtime;

import com.amazonaws.services.lambda.runtime.Context;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Call;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call's line in the log, in CloudWatch's embedded metric format. Of a request or a reply it
 * takes only values that look like an id, so it can hold no prompt and no message.
 */
public final class CallLog {
  public static final String STACK_VARIABLE = "OFFSTAGE_STACK";

  private static final List<String> SHOWN = List.of("action", "sessionId", "turnId", "runPhase");
  private static final int MAX_FRAMES = 12;
  private static final int MAX_CAUSES = 4;

  /** A call runs on one thread from beginning to end, and {@code serve} runs many at once. */
  private static final ThreadLocal<int[]> SANDBOX_REQUESTS =
      ThreadLocal.withInitial(() -> new int[1]);

  private final ObjectNode line = Json.object();
  private final long startedAt = System.nanoTime();

  public CallLog(LambdaFunction function) {
    this(function.wireName(), System.getenv(STACK_VARIABLE));
  }

  public CallLog(String function, @Nullable String stack) {
    SANDBOX_REQUESTS.remove();
    line.put("function", function).put("outcome", "interrupted").put("faults", 1);
    if (stack != null && !stack.isEmpty()) {
      line.put("stack", stack);
    }
  }

  /** Counts an outgoing request against the call that this thread is serving. */
  public static void countSandboxRequest() {
    SANDBOX_REQUESTS.get()[0]++;
  }

  public void received(Call call) {
    Route route = call.route();
    line.put("route", route == null ? "direct" : route.key());
    note(call.fields().only(SHOWN));
  }

  public Reply answered(Reply reply) {
    note(reply.body());
    line.put("outcome", "ok").put("status", reply.status()).put("faults", 0);
    return reply;
  }

  /** Notes what an asynchronous call is about, before it can fail. */
  public void began(JsonNode event) {
    note(event);
  }

  /** Adds an asynchronous call's report, which is in our own words. */
  public void ended(ObjectNode report) {
    line.put("faults", 0).setAll(report);
  }

  public Problem failed(Problem problem) {
    note(problem.toJson());
    line.put("outcome", problem.code()).put("status", problem.status());
    line.put("faults", problem.status() >= 500 ? 1 : 0);
    return problem;
  }

  /** Records where an unexpected exception came from, without its message. */
  public void blame(Throwable failure) {
    ArrayNode trace = line.putArray("trace");
    Throwable cause = failure;
    for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
      trace.add(cause.getClass().getName());
      Arrays.stream(cause.getStackTrace()).limit(MAX_FRAMES).forEach(at -> trace.add("at " + at));
    }
  }

  public void writeTo(@Nullable Context context) {
    line.put("durationMs", (System.nanoTime() - startedAt) / 1_000_000);
    line.put("sandboxRequests", SANDBOX_REQUESTS.get()[0]);
    ObjectNode aws = line.putObject("_aws").put("Timestamp", System.currentTimeMillis());
    ObjectNode directive =
        aws.putArray("CloudWatchMetrics").addObject().put("Namespace", "Offstage");
    ArrayNode dimensions = directive.putArray("Dimensions");
    dimensions.addArray().add("function");
    if (line.has("stack")) {
      dimensions.addArray().add("stack").add("function");
      dimensions.addArray().add("stack");
    }
    ArrayNode metrics = directive.putArray("Metrics");
    metrics.addObject().put("Name", "durationMs").put("Unit", "Milliseconds");
    metrics.addObject().put("Name", "sandboxRequests").put("Unit", "Count");
    metrics.addObject().put("Name", "faults").put("Unit", "Count");
    if (context != null) {
      ObjectNode first = Json.object().put("requestId", context.getAwsRequestId());
      context.getLogger().log(Json.text(first.setAll(line)) + "\n");
    }
  }

  private void note(JsonNode fields) {
    for (String name : SHOWN) {
      JsonNode value = fields.path(name);
      if (value.isTextual() && Ids.isValid(value.asText())) {
        line.set(name, value);
      }
    }
  }
}
