package dev.offstage.cli;

import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.functions.Handlers;
import dev.offstage.functions.RejectedException;
import dev.offstage.functions.RetryableException;
import dev.offstage.internal.backend.catalog.Backends;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.service.SessionService;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The deployment that the environment describes, with the retries that any caller owes it. */
final class Client {
  private static final Duration CALL_LIMIT = Duration.ofSeconds(25);

  /** A sandbox may take minutes to come out of an archive. An outage is reported sooner. */
  private static final Duration PATIENCE_FOR_SANDBOX = Duration.ofMinutes(10);

  private static final Duration PATIENCE_FOR_OUTAGE = Duration.ofSeconds(30);

  /** One call on the core. It may be made again, so it names the ids of whatever it makes. */
  interface Call<T> {
    T on(SessionService service, Deadline deadline);
  }

  private final Environment environment;
  private final Deployment deployment;
  private final Console console;

  Client(Environment environment, Console console) {
    this.environment = environment;
    this.deployment = Handlers.deployment(environment);
    this.console = console;
  }

  Environment environment() {
    return environment;
  }

  boolean isLocal() {
    return Backends.chosenIn(environment) == Backends.LOCAL;
  }

  RequestStreamHandler handler(LambdaFunction function) {
    return Handlers.of(function, deployment);
  }

  <T> T call(Call<T> call) {
    return retrying(() -> call.on(deployment.service(), Deadline.after(CALL_LIMIT)));
  }

  /** Goes through a handler, for a command that prints the very reply that the routes give. */
  JsonNode send(LambdaFunction function, ObjectNode payload) {
    return retrying(
        () -> {
          try {
            return sendOnce(function, payload);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  void approve(String sessionId, String approvalId, boolean allow, @Nullable String reason) {
    ObjectNode payload = Json.object().put("sessionId", sessionId).put("action", "approve");
    payload.put("approvalId", approvalId).put("allow", allow).put("reason", reason);
    send(LambdaFunction.TOOLS, payload);
  }

  private JsonNode sendOnce(LambdaFunction function, ObjectNode payload) throws IOException {
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    try {
      handler(function).handleRequest(new ByteArrayInputStream(Json.bytes(payload)), reply, null);
      return Json.parse(reply.toByteArray());
    } catch (RetryableException | RejectedException e) {
      JsonNode problem = Json.parse(String.valueOf(e.getMessage()));
      for (ErrorCode code : ErrorCode.values()) {
        if (code.wireName().equals(problem.path("code").asText())) {
          throw new OffstageException(code, problem.path("detail").asText(), e);
        }
      }
      throw Failure.of(problem.path("detail").asText());
    }
  }

  private <T> T retrying(Supplier<T> attempt) {
    ErrorCode waitingOut = null;
    Backoff backoff = null;
    while (true) {
      try {
        return attempt.get();
      } catch (OffstageException e) {
        if (!e.code().retryable()) {
          throw e;
        }
        boolean isNews = e.code() != waitingOut;
        if (backoff == null || isNews) {
          backoff = backoffFor(e.code());
          waitingOut = e.code();
        }
        if (!backoff.pause()) {
          throw e;
        }
        // After the pause: Ctrl-C also fails the call under way, and that needs no mention.
        if (isNews) {
          console.say(Tone.QUIET, "Retrying: " + e.detail());
        }
      }
    }
  }

  private static Backoff backoffFor(ErrorCode code) {
    Duration patience =
        code == ErrorCode.SANDBOX_NOT_READY ? PATIENCE_FOR_SANDBOX : PATIENCE_FOR_OUTAGE;
    return new Backoff(Duration.ofMillis(500), Duration.ofSeconds(4), Deadline.after(patience));
  }
}
