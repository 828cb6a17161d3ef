package dev.offstage.internal.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import okhttp3.Call;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** Sends a route's request to a deployed stack, or to {@code offstage serve}. */
public final class HttpChannel implements Channel {
  /** A function answers within 25 s, and API Gateway gives up at 30. The rest is for the wire. */
  private static final Duration CALL_LIMIT = Duration.ofSeconds(60);

  /** Twice the largest reply that a route gives. */
  private static final int MAX_REPLY_BYTES = 8 * Checks.MIB;

  private static final MediaType JSON = MediaType.get("application/json");

  /** A page of events may hold more values than a request is allowed. */
  private static final JsonFactory REPLIES = new JsonFactory();

  private final HttpUrl base;
  private final Authorizer authorizer;

  public HttpChannel(HttpUrl base, Authorizer authorizer) {
    this.base = base;
    this.authorizer = authorizer;
  }

  /** Requests carry keys and prompts, so only loopback may go without TLS. */
  public static HttpUrl baseUrl(String text) {
    HttpUrl url = HttpUrl.parse(text.strip());
    if (url == null || url.query() != null || !url.username().isEmpty()) {
      throw Checks.invalid(
          "OFFSTAGE_URL must be an https URL with no query or user name, such as the stack's"
              + " ApiUrl output.");
    }
    if (!url.isHttps() && !url.host().matches("localhost|127(\\.\\d+){3}|::1")) {
      throw Checks.invalid("OFFSTAGE_URL must start with https://, unless it is on this machine.");
    }
    return url;
  }

  @Override
  public Delivery send(Route route, ObjectNode fields) {
    Call call = Http.client().newCall(request(route, fields));
    call.timeout().timeout(CALL_LIMIT.toSeconds(), TimeUnit.SECONDS);
    try (Response response = call.execute()) {
      return read(response);
    } catch (SSLPeerUnverifiedException e) {
      throw untrusted(e);
    } catch (IOException e) {
      if (e instanceof SSLHandshakeException && e.getCause() instanceof CertificateException) {
        throw untrusted(e);
      }
      boolean neverSent = e instanceof ConnectException || e instanceof UnknownHostException;
      return Delivery.failed(
          new OffstageException(
              ErrorCode.UPSTREAM_UNAVAILABLE, "Could not reach " + base + ": " + e + "."),
          Duration.ZERO,
          !neverSent);
    }
  }

  private Request request(Route route, ObjectNode fields) {
    ObjectNode rest = Json.object().setAll(fields);
    HttpUrl.Builder url = base.newBuilder();
    for (String part : route.path().substring(1).split("/", -1)) {
      url.addPathSegment(part.startsWith("{") ? takeSegment(rest, part) : part);
    }
    boolean hasBody = route.method().equals("POST");
    if (!hasBody) {
      for (Map.Entry<String, JsonNode> field : rest.properties()) {
        JsonNode value = field.getValue();
        if (!value.isNull()) {
          url.addQueryParameter(
              field.getKey(), value.isValueNode() ? value.asText() : Json.text(value));
        }
      }
    }
    byte[] body = hasBody ? Json.bytes(rest) : new byte[0];
    Request.Builder request =
        new Request.Builder()
            .url(url.build())
            .method(route.method(), hasBody ? RequestBody.create(body, JSON) : null);
    authorizer.headersFor(route.method(), url.build(), body).forEach(request::header);
    return request.build();
  }

  /** A segment such as {@code ..} would make this a request for another route. */
  private static String takeSegment(ObjectNode fields, String parameter) {
    String name = parameter.substring(1, parameter.length() - 1);
    String value = fields.path(name).asText("");
    fields.remove(name);
    if (name.equals("sessionId")) {
      return Ids.require(name, value);
    }
    if (value.matches("\\.{0,2}")) {
      throw Checks.invalid(name + " " + Text.quoted(value) + " is no id.");
    }
    return value;
  }

  private Delivery read(Response response) throws IOException {
    int status = response.code();
    if (status == 204) {
      return Delivery.of(status, Json.object());
    }
    JsonNode body = parse(response.body().byteStream().readNBytes(MAX_REPLY_BYTES));
    String seconds = response.header("Retry-After", "");
    Duration retryAfter =
        Duration.ofSeconds(seconds.matches("\\d{1,6}") ? Long.parseLong(seconds) : 0);
    if (body instanceof ObjectNode reply
        && (response.isSuccessful() || (reply.has("code") && reply.has("detail")))) {
      return new Delivery(status, reply, retryAfter, false);
    }
    return Delivery.failed(fromGateway(status, body), retryAfter, status >= 500);
  }

  private static JsonNode parse(byte[] body) {
    try {
      return Json.parse(REPLIES.createParser(body));
    } catch (IOException notJson) {
      return Json.object().nullNode();
    }
  }

  /** A reply that no function of ours wrote. */
  private OffstageException fromGateway(int status, JsonNode body) {
    // The lines after the first echo the signed request, with its session token.
    String message = body.path("message").asText().lines().findFirst().orElse("");
    String said =
        base + " answered " + ("HTTP " + status + " " + Text.cut(message, 300)).strip() + ". ";
    if (status == 401 || status == 403) {
      return new OffstageException(ErrorCode.UNAUTHORIZED, said + authorizer.adviceIfRefused());
    } else if (status == 413) {
      return new OffstageException(ErrorCode.TOO_LARGE, said + "A request may have 4 MiB.");
    } else if (status == 408 || status == 429 || status >= 500) {
      return new OffstageException(ErrorCode.UPSTREAM_UNAVAILABLE, said + "Try again.");
    }
    return new OffstageException(
        ErrorCode.UPSTREAM_REJECTED,
        said + "Check that this is the URL of an Offstage stack, and that it is up to date.");
  }

  private OffstageException untrusted(IOException cause) {
    return new OffstageException(
        ErrorCode.UPSTREAM_REJECTED,
        "The certificate of " + base + " is not trusted: " + cause.getMessage(),
        cause);
  }
}
