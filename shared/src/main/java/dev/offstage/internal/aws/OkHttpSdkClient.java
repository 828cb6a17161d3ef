package dev.offstage.internal.aws;

import dev.offstage.internal.http.Http;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import okhttp3.Call;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import software.amazon.awssdk.http.AbortableInputStream;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.HttpExecuteResponse;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.SdkHttpResponse;

/** Runs the SDK on the shared OkHttp client, which spares a cold start a second HTTP stack. */
public final class OkHttpSdkClient implements SdkHttpClient {
  @Override
  public ExecutableHttpRequest prepareRequest(HttpExecuteRequest request) {
    byte[] body = request.contentStreamProvider().map(c -> read(c.newStream())).orElse(new byte[0]);
    Call call = newCall(request.httpRequest(), body);
    return new ExecutableHttpRequest() {
      @Override
      public HttpExecuteResponse call() throws IOException {
        Response response = call.execute();
        return HttpExecuteResponse.builder()
            .response(
                SdkHttpResponse.builder()
                    .statusCode(response.code())
                    .headers(response.headers().toMultimap())
                    .build())
            .responseBody(AbortableInputStream.create(response.body().byteStream(), call::cancel))
            .build();
      }

      @Override
      public void abort() {
        call.cancel();
      }
    };
  }

  static Call newCall(SdkHttpRequest signed, byte[] body) {
    String method = signed.method().name();
    boolean bodiless = method.equals("GET") || method.equals("HEAD");
    Request.Builder request =
        new Request.Builder()
            .url(signed.getUri().toString())
            .method(method, bodiless ? null : RequestBody.create(body))
            // OkHttp would ask for gzip and unpack it, but DynamoDB's checksum is of what it sent.
            .header("Accept-Encoding", "identity");
    signed.forEachHeader((name, values) -> request.header(name, String.join(",", values)));
    return Http.client().newCall(request.build());
  }

  private static byte[] read(InputStream body) {
    try (body) {
      return body.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String clientName() {
    return "OkHttp";
  }

  /** The connections are shared, so they stay open. */
  @Override
  public void close() {}
}
