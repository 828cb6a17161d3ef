package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.daytona.Attempt.Failed;
import dev.offstage.internal.backend.daytona.Attempt.Ok;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Debug;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import okhttp3.HttpUrl;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/** The calls that we make on Daytona's main API. */
final class DaytonaApi {
  /** How long failures are retried when the caller's deadline is further off. */
  static final Duration RETRY_FOR = Duration.ofSeconds(60);

  /** A short call that takes longer than this has probably met a dead connection. */
  private static final Duration ATTEMPT_LIMIT = Duration.ofSeconds(8);

  private final String baseUrl;
  private final Transport transport;
  private volatile @Nullable HttpUrl toolboxUrl;

  DaytonaApi(String baseUrl, Transport transport) {
    this.baseUrl = baseUrl;
    this.transport = transport;
  }

  /** That of the sandbox seen last. It depends on the region alone, so it is a good guess. */
  Optional<HttpUrl> toolboxUrl() {
    return Optional.ofNullable(toolboxUrl);
  }

  /** Empty if there is no such sandbox, or it is being destroyed. */
  Optional<SandboxInfo> find(String idOrName, Deadline deadline) {
    Attempt<SandboxInfo> answer = retried(deadline, by -> call("GET", url(idOrName), null, by));
    if (answer instanceof Ok<SandboxInfo> ok) {
      return Optional.of(ok.value()).filter(info -> info.phase() != SandboxInfo.Phase.GONE);
    }
    Failed<?> failure = (Failed<?>) answer;
    if (failure.status() != 404) {
      throw failure.toException("look up a sandbox");
    }
    // Under a wrong base URL every sandbox would seem to have been deleted.
    if (failure.words().startsWith("Cannot GET") || failure.words().startsWith("<")) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "DAYTONA_API_URL does not lead to Daytona's API (" + failure + "). It ends in /api.");
    }
    return Optional.empty();
  }

  SandboxInfo get(String id, Deadline deadline) {
    return find(id, deadline)
        .orElseThrow(
            () ->
                new OffstageException(
                    ErrorCode.SANDBOX_GONE,
                    "Daytona has no sandbox "
                        + id
                        + ": it was deleted, or belongs to another organisation."
                        + " Delete the session and start anew."));
  }

  /** One attempt. Daytona holds the reply for up to 30 s while the sandbox comes up. */
  Attempt<SandboxInfo> create(JsonNode request, Deadline deadline) {
    return call("POST", sandboxes().build(), Transport.json(request), deadline);
  }

  /** One attempt, held like {@link #create}. */
  Attempt<?> start(String id, Deadline deadline) {
    return order("POST", url(id, "start"), RequestBody.EMPTY, deadline);
  }

  /** One attempt: a second would be refused. */
  Attempt<?> snapshot(String id, String name, Deadline deadline) {
    RequestBody body = Transport.json(Json.object().put("name", name));
    return order("POST", url(id, "snapshot"), body, deadline.within(RETRY_FOR));
  }

  Attempt<?> stop(String id, Deadline deadline) {
    return retried(deadline, by -> order("POST", url(id, "stop"), RequestBody.EMPTY, by));
  }

  Attempt<?> delete(String id, Deadline deadline) {
    return retried(deadline, by -> order("DELETE", url(id), null, by));
  }

  Attempt<?> setAutoStop(String id, long minutes, Deadline deadline) {
    HttpUrl url = url(id, "autostop", Long.toString(minutes));
    return retried(deadline, by -> order("POST", url, RequestBody.EMPTY, by));
  }

  Attempt<?> resetIdleClock(String id, Deadline deadline) {
    return retried(deadline, by -> order("POST", url(id, "last-activity"), RequestBody.EMPTY, by));
  }

  /** Pauses before another attempt. False if there is no time for one. */
  static boolean pauseAfter(Failed<?> failure, Backoff backoff) {
    Debug.log("daytona.retry", "after", failure);
    return backoff.pause(failure.retryAfter());
  }

  private static <T> Attempt<T> retried(Deadline deadline, Function<Deadline, Attempt<T>> attempt) {
    Backoff backoff = new Backoff(deadline.within(RETRY_FOR));
    Attempt<T> answer;
    do {
      answer = attempt.apply(deadline.within(ATTEMPT_LIMIT));
    } while (answer instanceof Failed<T> failed && failed.passing() && pauseAfter(failed, backoff));
    return answer;
  }

  private Attempt<SandboxInfo> call(
      String method, HttpUrl url, @Nullable RequestBody body, Deadline deadline) {
    Attempt<SandboxInfo> answer = transport.send(method, url, body, deadline, SandboxInfo::read);
    if (answer instanceof Ok<SandboxInfo> ok) {
      toolboxUrl = ok.value().toolboxUrl();
    }
    return answer;
  }

  private Attempt<Boolean> order(
      String method, HttpUrl url, @Nullable RequestBody body, Deadline deadline) {
    return transport.send(method, url, body, deadline, Replies::ignored);
  }

  private HttpUrl url(String idOrName, String... more) {
    HttpUrl.Builder url = sandboxes().addPathSegment(Ids.require("sandboxId", idOrName));
    for (String segment : more) {
      url.addPathSegment(segment);
    }
    return url.build();
  }

  private HttpUrl.Builder sandboxes() {
    HttpUrl base = HttpUrl.parse(baseUrl);
    if (base == null) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED, "DAYTONA_API_URL must be an http or https URL.");
    }
    return base.newBuilder().addPathSegment("sandbox");
  }
}
