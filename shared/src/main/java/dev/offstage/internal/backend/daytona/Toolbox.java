package dev.offstage.internal.backend.daytona;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.daytona.Attempt.Failed;
import dev.offstage.internal.backend.daytona.SandboxInfo.Phase;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import okhttp3.HttpUrl;

/**
 * Gets a request through to the daemon in a sandbox. It sends first and asks later, so a sandbox
 * that is up costs one round trip.
 *
 * <p>A refusal's status does not tell its cause: stopped is 400, archived 404 like a missing file,
 * and deleted 401 like a bad key. So after a failure the API is asked for the sandbox's state.
 */
final class Toolbox {
  private final DaytonaApi api;
  private final Lifecycle lifecycle;
  private final String id;
  private final Deadline deadline;

  Toolbox(DaytonaApi api, Lifecycle lifecycle, String id, Deadline deadline) {
    this.api = api;
    this.lifecycle = lifecycle;
    this.id = id;
    this.deadline = deadline;
  }

  /**
   * The request's result, or the refusal of a daemon that is up.
   *
   * @param action what the request does, for an error message
   * @param repeatable whether it may be sent again although it may have been performed
   * @param isVerdict tells the daemon's own refusal. Any other is retried, whatever its words: the
   *     proxy refuses a good key now and then, and gives a 400 when a look-up of its own fails.
   * @param attempt sends it once, given this sandbox's base URL
   */
  <T> Attempt<T> call(
      String action,
      boolean repeatable,
      Predicate<Failed<?>> isVerdict,
      Function<HttpUrl.Builder, Attempt<T>> attempt) {
    HttpUrl url = firstUrl();
    Backoff backoff = null;
    boolean seenUp = false;
    while (true) {
      Attempt<T> answer = attempt.apply(url.newBuilder().addPathSegment(id));
      if (!(answer instanceof Failed<T> failure) || (seenUp && isVerdict.test(failure))) {
        return answer;
      }
      if (failure.ambiguous() && !repeatable) {
        throw mayHaveRun(failure);
      }
      if (deadline.passed()) {
        throw failure.unavailable(action);
      }
      // A throttled caller should not add requests of its own.
      if (failure.status() != 429) {
        SandboxInfo info = lifecycle.look();
        url = api.toolboxUrl(lifecycle.wake(info), deadline);
        seenUp = true;
        if (info.phase() != Phase.STARTED && !failure.ambiguous() && backoff == null) {
          backoff = retries();
          continue;
        }
      }
      backoff = backoff == null ? retries() : backoff;
      if (!DaytonaApi.pauseAfter(failure, backoff)) {
        throw failure.unavailable(action);
      }
    }
  }

  private Backoff retries() {
    return new Backoff(deadline.within(DaytonaApi.RETRY_FOR));
  }

  /** Asks the API only if no URL is known, or the sandbox was last seen down. */
  private HttpUrl firstUrl() {
    Optional<SandboxInfo> seen = lifecycle.lastSeen();
    Optional<HttpUrl> known =
        seen.isEmpty()
            ? api.toolboxUrl()
            : seen.filter(info -> info.phase() == Phase.STARTED).flatMap(SandboxInfo::toolboxUrl);
    return known.orElseGet(() -> api.toolboxUrl(lifecycle.wake(lifecycle.look()), deadline));
  }

  private OffstageException mayHaveRun(Failed<?> failure) {
    if (!deadline.passed()) {
      SandboxInfo info = lifecycle.look();
      if (info.phase() == Phase.FAILED) {
        return info.failed();
      }
    }
    return new OffstageException(
        ErrorCode.UPSTREAM_UNAVAILABLE,
        "Daytona gave no result for the command ("
            + failure
            + "). It may have run, so it was not sent again. Check before you repeat it.");
  }
}
