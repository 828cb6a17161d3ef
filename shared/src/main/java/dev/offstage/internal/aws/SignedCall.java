package dev.offstage.internal.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import okhttp3.Call;
import okhttp3.Response;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;

/**
 * A POST to an AWS JSON API, signed with Signature Version 4 and tried again while that may help.
 *
 * @param service its name in host names and signatures
 * @param variable its name in {@code AWS_ENDPOINT_URL_*}
 * @param what completes "Could not ..."
 */
record SignedCall(AwsSettings settings, String service, String variable, String what) {
  private static final int ATTEMPTS = 5;
  private static final Duration ATTEMPT_LIMIT = Duration.ofSeconds(5);

  JsonNode post(String path, Map<String, String> headers, byte[] body, Deadline deadline) {
    Backoff backoff = new Backoff(deadline);
    for (int attempt = 1; ; attempt++) {
      try {
        return send(sign(path, headers, body), body, deadline);
      } catch (OffstageException e) {
        if (!e.code().retryable() || attempt == ATTEMPTS || !backoff.pause()) {
          throw e;
        }
      }
    }
  }

  private SdkHttpRequest sign(String path, Map<String, String> headers, byte[] body) {
    String region = settings.region();
    String base = settings.endpoint(service, variable).toString();
    SdkHttpRequest.Builder request =
        SdkHttpRequest.builder()
            .method(SdkHttpMethod.POST)
            .uri(URI.create(base.replaceFirst("/$", "") + path));
    headers.forEach(request::putHeader);
    return AwsV4HttpSigner.create()
        .sign(
            signing ->
                signing
                    .identity(settings.credentials())
                    .request(request.build())
                    .payload(ContentStreamProvider.fromByteArrayUnsafe(body))
                    .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, service)
                    .putProperty(AwsV4HttpSigner.REGION_NAME, region))
        .request();
  }

  private JsonNode send(SdkHttpRequest request, byte[] body, Deadline deadline) {
    Call call = OkHttpSdkClient.newCall(request, body);
    call.timeout()
        .timeout(Math.max(1, deadline.cap(ATTEMPT_LIMIT).toMillis()), TimeUnit.MILLISECONDS);
    try (Response response = call.execute()) {
      JsonNode reply = parse(response.body().bytes());
      if (!response.isSuccessful()) {
        throw refusal(response, reply);
      }
      return reply;
    } catch (IOException e) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE, "Could not " + what + ": " + e + ". Try again.", e);
    }
  }

  /** A parser's complaint would quote the body, which may be a secret. */
  private static JsonNode parse(byte[] body) {
    try {
      return Json.parse(body);
    } catch (IOException notJson) {
      return MissingNode.getInstance();
    }
  }

  private OffstageException refusal(Response response, JsonNode reply) {
    String type = reply.path("__type").asText(response.header("X-Amzn-ErrorType", ""));
    String message = reply.path("message").asText(reply.path("Message").asText());
    String cause = Text.cut(("HTTP " + response.code() + " " + type + " " + message).strip(), 1000);
    // Secrets Manager and DynamoDB throttle with a 400. Lambda gives a 409 while it wakes an
    // inactive version.
    boolean passing =
        response.code() >= 500
            || response.code() == 429
            || response.code() == 409
            || type.contains("Throttling")
            || type.endsWith("ThroughputExceededException")
            || type.endsWith("RequestLimitExceeded")
            || type.startsWith("SnapStart");
    return new OffstageException(
        passing ? ErrorCode.UPSTREAM_UNAVAILABLE : ErrorCode.UPSTREAM_REJECTED,
        "Could not "
            + what
            + " ("
            + cause
            + "). "
            + (passing ? "Try again." : "Check that it exists and that this role may use it."));
  }
}
