package dev.offstage.internal.builtin.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.UnaryOperator;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/**
 * One streamed request, with its retries. It is read on a thread of its own, so that the worker can
 * show signs of life while the model is silent, and can drop it at any moment.
 */
public final class Completion implements AutoCloseable {
  private static final int MAX_ATTEMPTS = 5;
  private static final int MAX_LINE_BYTES = 4 << 20;
  private static final int MAX_ERROR_BYTES = 16 * 1024;
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(5);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

  private final BlockingQueue<Progress> news = new LinkedBlockingQueue<>();
  private final Request request;
  private final Dialect dialect;
  private final UnaryOperator<String> fitToShow;
  private final Thread reader = new Thread(this::run, "offstage-model");
  private volatile okhttp3.@Nullable Call call;
  private volatile boolean closed;

  private Completion(Request request, Dialect dialect, UnaryOperator<String> fitToShow) {
    this.request = request;
    this.dialect = dialect;
    this.fitToShow = fitToShow;
  }

  static Completion start(Request request, Dialect dialect, UnaryOperator<String> fitToShow) {
    Completion completion = new Completion(request, dialect, fitToShow);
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
    Backoff backoff = new Backoff(Duration.ofSeconds(1), LONGEST_PAUSE, Deadline.none());
    for (int attempt = 1; !closed; attempt++) {
      try {
        news.add(new Progress.Finished(attempt()));
        return;
      } catch (ModelException e) {
        String cause = fitToShow.apply(String.valueOf(e.getMessage()));
        if (!e.retryable || attempt == MAX_ATTEMPTS) {
          news.add(new Progress.Failed("The model request failed: " + cause));
          return;
        }
        news.add(
            new Progress.Retry(
                "Retrying the model request (attempt " + (attempt + 1) + "): " + cause));
        backoff.pause(e.retryAfter);
      }
    }
  }

  private ModelMessage.Reply attempt() throws ModelException {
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
        throw refusal(response);
      }
      return read(Objects.requireNonNull(response.body()).source());
    } catch (IOException e) {
      throw new ModelException("The connection to " + request.url().host() + " failed: " + e, true);
    } catch (RuntimeException e) {
      throw new ModelException("Its reply could not be read: " + e, false);
    }
  }

  /** Both APIs put each event on one {@code data} line. */
  private ModelMessage.Reply read(BufferedSource stream) throws IOException, ModelException {
    Draft draft = new Draft(news::add);
    boolean streamed = false;
    for (String line = nextLine(stream); line != null; line = nextLine(stream)) {
      String data = line.startsWith("data:") ? line.substring("data:".length()).strip() : "";
      if (data.equals("[DONE]")) {
        return draft.toReply();
      }
      if (!data.isEmpty()) {
        streamed = true;
        dialect.read(Json.parse(data), draft);
      }
    }
    if (draft.complete) {
      return draft.toReply();
    }
    throw new ModelException(
        streamed
            ? "The reply ended before it was complete."
            : "The reply was no event stream. Check " + dialect.vendor() + "_BASE_URL.",
        true);
  }

  private static @Nullable String nextLine(BufferedSource stream)
      throws IOException, ModelException {
    if (stream.indexOf((byte) '\n', 0, MAX_LINE_BYTES) < 0 && stream.request(MAX_LINE_BYTES)) {
      throw new ModelException("The reply has a line of more than 4 MiB.", false);
    }
    return stream.readUtf8Line();
  }

  private ModelException refusal(Response response) throws IOException {
    int status = response.code();
    String body = new String(response.peekBody(MAX_ERROR_BYTES).bytes(), UTF_8);
    String advice = status == 401 ? " (check " + dialect.vendor() + "_API_KEY)" : "";
    String seconds = String.valueOf(response.header("Retry-After"));
    long pause = seconds.matches("[0-9]{1,9}") ? Long.parseLong(seconds) : 0;
    return new ModelException(
        "HTTP " + status + advice + ": " + messageIn(body),
        status == 408 || status == 409 || status == 429 || status >= 500,
        Duration.ofSeconds(Math.min(pause, LONGEST_PAUSE.toSeconds())));
  }

  private static String messageIn(String body) {
    try {
      String message = LineFields.message(Json.parse(body).path("error"));
      return message.isBlank() ? body : message;
    } catch (IOException e) {
      return body;
    }
  }
}
