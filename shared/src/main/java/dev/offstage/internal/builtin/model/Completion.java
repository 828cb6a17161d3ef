package dev.offstage.internal.builtin.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.offstage.event.StopReason;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/**
 * One streamed request, with its retries. It is read on a thread of its own, so that the worker can
 * show signs of life while the model is silent, and can drop it at any moment.
 */
public final class Completion implements AutoCloseable {

  private static final int MAX_LINE_BYTES = 4 << 20;
  private static final int MAX_ERROR_BYTES = 16 * 1024;
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(5);

  private final BlockingQueue<Progress> news = new LinkedBlockingQueue<>();
  private final Request request;
  private final Dialect dialect;
  private final String boundTo;
  private final Retries retries;
  private final UnaryOperator<String> fitToShow;
  private final Thread reader = new Thread(this::run, "offstage-model");
  private volatile okhttp3.@Nullable Call call;
  private volatile boolean closed;

  private Completion(
      Request request,
      Dialect dialect,
      String boundTo,
      Retries retries,
      UnaryOperator<String> fitToShow) {
    this.request = request;
    this.dialect = dialect;
    this.boundTo = boundTo;
    this.retries = retries;
    this.fitToShow = fitToShow;
  }

  static Completion start(
      Request request,
      Dialect dialect,
      String boundTo,
      Retries retries,
      UnaryOperator<String> fitToShow) {
    Completion completion = new Completion(request, dialect, boundTo, retries, fitToShow);
    completion.reader.setDaemon(true);
    completion.reader.start();
    return completion;
  }

  /** All that has happened since the last call, after waiting up to {@code limit} for something. */
  public List<Progress> await(Duration limit) throws InterruptedException {
    List<Progress> batch = new ArrayList<>();
    Progress first = news.poll(limit.toNanos(), NANOSECONDS);
    if (first != null) {
      batch.add(first);
      news.drainTo(batch);
    }
    return batch;
  }

  @Override
  public void close() {
    closed = true;
    reader.interrupt();
    okhttp3.Call current = call;
    if (current != null) {
      current.cancel();
    }
  }

  private void run() {
    Deadline giveUp = null;
    Duration step = retries.firstPause();
    for (int attempt = 1; !closed; attempt++) {
      try {
        news.add(attempt());
        return;
      } catch (ModelException e) {
        giveUp = giveUp == null ? retries.fromNow() : giveUp;
        if (!pause(e, attempt, step, giveUp)) {
          return;
        }
        step = Collections.min(List.of(step.multipliedBy(2), retries.longestPause()));
      }
    }
  }

  /** Says what happens next, and waits for it. False if that is not another attempt. */
  private boolean pause(ModelException e, int attempt, Duration step, Deadline giveUp) {
    String cause = fitToShow.apply(e.failure.message());
    if (e.retryAfter == null) {
      return fail(e.failure, "The model request failed: " + cause);
    }
    boolean forQuota = e.failure.reason().equals(StopReason.RATE_LIMITED);
    // Jitter goes on top of a server's delay too, or all who were refused would return together.
    long half = step.toMillis() / 2;
    long millis =
        Math.max(half, e.retryAfter.toMillis()) + ThreadLocalRandom.current().nextLong(half + 1);
    long seconds = Math.max(1, millis / 1000);
    if (!giveUp.allows(Duration.ofMillis(millis))) {
      news.add(
          new Progress.Retry(
              "Not waiting " + seconds + " s to retry the model request: " + cause, forQuota));
      return fail(
          e.failure,
          "The model request failed, and there is no time for attempt %s: %s"
              .formatted(attempt + 1, cause));
    }
    news.add(
        new Progress.Retry(
            "Retrying the model request (attempt %s) in %s s: %s"
                .formatted(attempt + 1, seconds, cause),
            forQuota));
    try {
      Thread.sleep(millis);
      return true;
    } catch (InterruptedException closing) {
      return false;
    }
  }

  private boolean fail(TurnFailure failure, String message) {
    news.add(new Progress.Failed(new TurnFailure(failure.reason(), message, failure.rejected())));
    return false;
  }

  private Progress.Finished attempt() throws ModelException {
    OkHttpClient client =
        Http.client()
            .newBuilder()
            .readTimeout(LONGEST_SILENCE)
            .writeTimeout(LONGEST_SILENCE)
            .build();
    okhttp3.Call current = client.newCall(request);
    call = current;
    if (closed) {
      current.cancel();
    }
    try (Response response = current.execute()) {
      if (!response.isSuccessful()) {
        String body = new String(response.peekBody(MAX_ERROR_BYTES).bytes(), UTF_8);
        throw ApiErrors.ofResponse(
            response.code(), response.headers(), body, dialect.vendor() + "_API_KEY");
      }
      return read(Objects.requireNonNull(response.body()));
    } catch (IOException e) {
      throw ModelException.passing("The connection to " + request.url().host() + " failed: " + e);
    } catch (RuntimeException e) {
      throw ModelException.lasting("Its reply could not be read: " + e);
    }
  }

  /** All three APIs put each event on one {@code data} line. */
  private Progress.Finished read(ResponseBody body) throws IOException, ModelException {
    BufferedSource stream = body.source();
    Draft draft = new Draft(news::add);
    boolean streamed = false;
    for (String line = nextLine(stream); line != null; line = nextLine(stream)) {
      String data = line.startsWith("data:") ? line.substring("data:".length()).strip() : "";
      if (data.equals("[DONE]")) {
        return draft.finish(boundTo);
      }
      if (!data.isEmpty()) {
        streamed = true;
        dialect.read(Json.parse(data), draft);
      }
    }
    if (draft.complete) {
      return draft.finish(boundTo);
    }
    if (streamed || String.valueOf(body.contentType()).startsWith("text/event-stream")) {
      throw ModelException.passing("The reply ended before it was complete.");
    }
    throw ModelException.lasting(
        "The reply was no event stream. Check " + dialect.vendor() + "_BASE_URL.");
  }

  private static @Nullable String nextLine(BufferedSource stream)
      throws IOException, ModelException {
    if (stream.indexOf((byte) '\n', 0, MAX_LINE_BYTES) < 0 && stream.request(MAX_LINE_BYTES)) {
      throw ModelException.lasting("The reply has a line of more than 4 MiB.");
    }
    return stream.readUtf8Line();
  }
}
