package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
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
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/** The calls that we make on Daytona's main API. */
final class DaytonaApi {
  static final String HOSTED_URL = "https://app.daytona.io/api";

  /** How long failures are retried when the caller's deadline is further off. */
  static final Duration RETRY_FOR = Duration.ofSeconds(60);

  /** A short call that takes longer than this has probably met a dead connection. */
  private static final Duration ATTEMPT_LIMIT = Duration.ofSeconds(8);

  private static final Pattern UUID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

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

  /** The sandbox's own, which its description may lack. */
  HttpUrl toolboxUrl(SandboxInfo info, Deadline deadline) {
    return info.toolboxUrl().orElseGet(() -> askToolboxUrl(info.id(), deadline));
  }

  private HttpUrl askToolboxUrl(String id, Deadline deadline) {
    String url =
        read(
                url(id, "toolbox-proxy-url"),
                body -> Replies.text(Replies.json(body), "url"),
                deadline)
            .orElseThrow("find the toolbox of sandbox " + id);
    HttpUrl parsed = HttpUrl.parse(url);
    if (parsed == null) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "Daytona gave no toolbox URL for sandbox "
              + id
              + ". Try again, or check its proxy's settings.");
    }
    toolboxUrl = parsed;
    return parsed;
  }

  /**
   * Empty if there is no such sandbox for certain, or it is being destroyed. Daytona turns a fault
   * in its own look-up into a 404, so a second look and its list must agree with the first.
   */
  Optional<SandboxInfo> find(String idOrName, Deadline deadline) {
    return glance(idOrName, deadline)
        .or(() -> listed(idOrName, deadline))
        .or(
            () -> {
              new Backoff(deadline).pause();
              return glance(idOrName, deadline);
            })
        .filter(info -> info.phase() != SandboxInfo.Phase.GONE);
  }

  /** One look, whose 404 proves nothing. */
  Optional<SandboxInfo> glance(String idOrName, Deadline deadline) {
    Attempt<SandboxInfo> answer = retried(deadline, by -> call("GET", url(idOrName), null, by));
    if (!(answer instanceof Failed<?> failure) || failure.status() != 404) {
      return Optional.of(answer.orElseThrow("look up a sandbox"));
    }
    // Under a wrong base URL every sandbox would seem to have been deleted.
    if (failure.words().startsWith("Cannot GET") || failure.words().startsWith("<")) {
      throw toolboxUrl != null || baseUrl.equals(HOSTED_URL)
          ? failure.unavailable("look up a sandbox")
          : new OffstageException(
              ErrorCode.UPSTREAM_REJECTED,
              "DAYTONA_API_URL does not lead to Daytona's API (" + failure + "). It ends in /api.");
    }
    return Optional.empty();
  }

  private Optional<SandboxInfo> listed(String idOrName, Deadline deadline) {
    Attempt<SandboxInfo.Page> answer =
        list(UUID.matcher(idOrName).matches() ? "id" : "name", idOrName, null, deadline);
    if (answer instanceof Failed<?> failure && failure.words().startsWith("Cannot GET")) {
      return Optional.empty(); // An installation without the route.
    }
    return answer.orElseThrow("confirm that a sandbox is gone").items().stream()
        .filter(info -> info.isNamed(idOrName))
        .findFirst();
  }

  /** The sandboxes whose {@code id} or {@code name} starts so. The list lags behind changes. */
  Attempt<SandboxInfo.Page> list(
      String field, String prefix, @Nullable String cursor, Deadline deadline) {
    HttpUrl.Builder url =
        route("sandbox").addQueryParameter(field, prefix).addQueryParameter("limit", "200");
    if (cursor != null) {
      url.addQueryParameter("cursor", cursor);
    }
    return read(url.build(), SandboxInfo.Page::read, deadline);
  }

  /** The snapshot of exactly this name, or a missing node. */
  JsonNode findSnapshot(String name, Deadline deadline) {
    HttpUrl url = route("snapshots").addQueryParameter("name", name).build();
    return read(url, Replies::json, deadline)
        .orElseThrow("look up a snapshot")
        .path("items")
        .valueStream()
        .filter(snapshot -> snapshot.path("name").asText().equals(name))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  /** What Daytona says of the key in use. */
  Attempt<JsonNode> currentKey(Deadline deadline) {
    return read(route("api-keys").addPathSegment("current").build(), Replies::json, deadline);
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
    return call("POST", route("sandbox").build(), Transport.json(request), deadline);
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

  Attempt<?> setTimer(String id, IdleTimer timer, long minutes, Deadline deadline) {
    HttpUrl url = url(id, timer.route(), Long.toString(minutes));
    return retried(deadline, by -> order("POST", url, RequestBody.EMPTY, by));
  }

  /** Moves the time at which the sandbox is destroyed, whatever its state, to this far from now. */
  Attempt<?> setLifetime(String id, long minutes, Deadline deadline) {
    HttpUrl url = url(id, "ttl", Long.toString(minutes));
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
      ok.value().toolboxUrl().ifPresent(seen -> toolboxUrl = seen);
    }
    return answer;
  }

  private <T> Attempt<T> read(HttpUrl url, Transport.Reader<T> reader, Deadline deadline) {
    return retried(deadline, by -> transport.send("GET", url, null, by, reader));
  }

  private Attempt<Boolean> order(
      String method, HttpUrl url, @Nullable RequestBody body, Deadline deadline) {
    return transport.send(method, url, body, deadline, Replies::ignored);
  }

  private HttpUrl url(String idOrName, String... more) {
    HttpUrl.Builder url = route("sandbox").addPathSegment(Ids.require("sandboxId", idOrName));
    for (String segment : more) {
      url.addPathSegment(segment);
    }
    return url.build();
  }

  private HttpUrl.Builder route(String first) {
    HttpUrl base = HttpUrl.parse(baseUrl);
    if (base == null) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED, "DAYTONA_API_URL must be an http or https URL.");
    }
    return base.newBuilder().addPathSegment(first);
  }
}
