package dev.offstage.internal.backend.daytona;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.daytona.Attempt.Failed;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import okhttp3.Call;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.BufferedSink;
import org.jspecify.annotations.Nullable;

/** Sends one request, once, with the key. Whether to send it again is the caller's decision. */
final class Transport {
  private static final MediaType JSON = MediaType.get("application/json");
  private static final int MAX_ERROR_BYTES = 16 * 1024;
  private static final int MAX_WORDS_BYTES = 500;

  /** Reads the body of a successful reply. */
  @FunctionalInterface
  interface Reader<T> {
    T read(ResponseBody body) throws IOException;
  }

  private final Supplier<String> apiKey;
  private final Runnable onRequest;

  Transport(Supplier<String> apiKey, Runnable onRequest) {
    this.apiKey = apiKey;
    this.onRequest = onRequest;
  }

  static RequestBody json(JsonNode value) {
    return RequestBody.create(Json.bytes(value), JSON);
  }

  <T> Attempt<T> send(
      String method, HttpUrl url, @Nullable RequestBody body, Deadline deadline, Reader<T> reader) {
    String key = key();
    SendOnce once = body == null ? null : new SendOnce(body);
    Request.Builder request = new Request.Builder().url(url).method(method, once);
    Call call = Http.client().newCall(request.header("Authorization", "Bearer " + key).build());
    long nanos = deadline.remaining().toNanos();
    if (nanos == 0) {
      return Failed.unanswered(Failed.NOT_SENT, "no time was left");
    }
    call.timeout().timeout(nanos, NANOSECONDS);
    onRequest.run();
    try (Response response = call.execute()) {
      return response.isSuccessful()
          ? new Attempt.Ok<>(reader.read(response.body()))
          : refusal(response, key);
    } catch (IOException e) {
      // Idle connections die together, and each dead one would cost another retry.
      Http.dropConnections();
      int status =
          e instanceof InterruptedIOException ? Failed.NO_REPLY_IN_TIME : Failed.REPLY_LOST;
      boolean sent = once == null || once.begun;
      return Failed.unanswered(sent ? status : Failed.NOT_SENT, shown(e.toString(), key));
    }
  }

  /** Checked here, because OkHttp's own complaint about a header may quote it. */
  private String key() {
    String key = Objects.requireNonNullElse(apiKey.get(), "").strip();
    if (key.isEmpty()) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED, "There is no Daytona key. Set DAYTONA_API_KEY.");
    }
    if (!key.chars().allMatch(c -> c > ' ' && c < 0x7f)) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "DAYTONA_API_KEY has a space, a line break or a non-ASCII character in it. Set it anew.");
    }
    return key;
  }

  /** An error's body may be JSON of two shapes, a load balancer's page, or empty. */
  private static <T> Failed<T> refusal(Response response, String key) throws IOException {
    String body = response.peekBody(MAX_ERROR_BYTES).string();
    JsonNode json;
    try {
      json = Json.parse(body);
    } catch (IOException notJson) {
      json = Json.object();
    }
    String words = json.path("message").asText(json.path("errors").path(0).asText(body));
    // The hosted service names the source. Before it did, only the proxy always gave a message.
    boolean fromDaemon =
        json.has("source")
            ? json.path("source").asText().equals("DAYTONA_DAEMON")
            : body.isEmpty() || json.has("errors") || json.path("code").asText().contains("FILE_");
    return new Failed<>(
        response.code(), shown(words, key), retryAfter(response.headers()), fromDaemon);
  }

  private static String shown(String words, String key) {
    return shown(words.replace(key, "[key]"));
  }

  /** Daytona's words, made fit for one line of an error message. */
  static String shown(String words) {
    return Text.cut(words, MAX_WORDS_BYTES).replaceAll("\\p{Cc}+", " ").strip();
  }

  /** Daytona names the header after the limit that was hit: {@code Retry-After-sandbox-create}. */
  private static Duration retryAfter(Headers headers) {
    long seconds = 0;
    for (int i = 0; i < headers.size(); i++) {
      if (headers.name(i).toLowerCase(Locale.ROOT).startsWith("retry-after")
          && headers.value(i).matches("\\d{1,9}")) {
        seconds = Math.max(seconds, Long.parseLong(headers.value(i)));
      }
    }
    return Duration.ofSeconds(seconds);
  }

  /** Tells whether sending began, and stops OkHttp from resending after a 503 as it would. */
  private static final class SendOnce extends RequestBody {
    private final RequestBody body;
    private boolean begun;

    SendOnce(RequestBody body) {
      this.body = body;
    }

    @Override
    public @Nullable MediaType contentType() {
      return body.contentType();
    }

    @Override
    public long contentLength() throws IOException {
      return body.contentLength();
    }

    @Override
    public boolean isOneShot() {
      return true;
    }

    @Override
    public void writeTo(BufferedSink sink) throws IOException {
      begun = true;
      body.writeTo(sink);
    }
  }
}
