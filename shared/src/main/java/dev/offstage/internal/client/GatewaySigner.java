package dev.offstage.internal.client;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.providers.AwsProfileRegionProvider;

/** Signs for API Gateway with the SDK's own signer and credential chain. */
final class GatewaySigner implements Authorizer {
  private static final Pattern GATEWAY_HOST =
      Pattern.compile("[^.]+\\.execute-api\\.([a-z0-9-]+)\\..+");

  private final AwsV4HttpSigner signer = AwsV4HttpSigner.create();
  private final HttpUrl base;
  private final @Nullable String givenRegion;
  private final Environment environment;
  private final String profile;
  private final AwsCredentialsProvider chain;

  GatewaySigner(HttpUrl base, @Nullable String region, Environment environment) {
    this.base = base;
    this.givenRegion = region;
    this.environment = environment;
    this.profile = environment.get("AWS_PROFILE").orElse("default");
    this.chain = DefaultCredentialsProvider.builder().profileName(profile).build();
  }

  @Override
  public Map<String, String> headersFor(String method, HttpUrl url, byte[] body) {
    AwsCredentials credentials = credentials();
    String region = region();
    SdkHttpRequest request =
        SdkHttpRequest.builder().method(SdkHttpMethod.fromValue(method)).uri(url.uri()).build();
    Map<String, String> headers = new HashMap<>();
    signer
        .sign(
            signing ->
                signing
                    .identity(credentials)
                    .request(request)
                    .payload(ContentStreamProvider.fromByteArrayUnsafe(body))
                    .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "execute-api")
                    .putProperty(AwsV4HttpSigner.REGION_NAME, region))
        .request()
        .forEachHeader((name, values) -> headers.put(name, String.join(",", values)));
    return headers;
  }

  @Override
  public String adviceIfRefused() {
    return "Check that your AWS credentials are current and may call this API"
        + " (execute-api:Invoke), and that it is in "
        + region()
        + ".";
  }

  /** The host's own region comes before the user's default, which may be another. */
  private String region() {
    if (givenRegion != null) {
      return givenRegion;
    }
    Matcher host = GATEWAY_HOST.matcher(base.host());
    if (host.matches()) {
      return host.group(1);
    }
    try {
      return environment
          .get("AWS_REGION")
          .or(() -> environment.get("AWS_DEFAULT_REGION"))
          .orElseGet(
              () ->
                  new AwsProfileRegionProvider(ProfileFile::defaultProfileFile, profile)
                      .getRegion()
                      .id());
    } catch (SdkException e) {
      throw new OffstageException(
          ErrorCode.UNAUTHORIZED,
          "To sign for " + base + ", set AWS_REGION. For `offstage serve`, set OFFSTAGE_TOKEN.",
          e);
    }
  }

  /** The chain reads only the process's own variables, and a client may have been given others. */
  private AwsCredentials credentials() {
    String id = environment.get("AWS_ACCESS_KEY_ID").orElse(null);
    String secret = environment.get("AWS_SECRET_ACCESS_KEY").orElse(null);
    if (id != null && secret != null) {
      String token = environment.get("AWS_SESSION_TOKEN").orElse(null);
      return token == null
          ? AwsBasicCredentials.create(id, secret)
          : AwsSessionCredentials.create(id, secret, token);
    }
    try {
      return chain.resolveCredentials();
    } catch (SdkException e) {
      throw new OffstageException(
          ErrorCode.UNAUTHORIZED,
          "There are no AWS credentials to sign with (profile "
              + Text.quoted(profile)
              + "). Set AWS_PROFILE or AWS_ACCESS_KEY_ID, or run `aws sso login`. For"
              + " `offstage serve`, set OFFSTAGE_TOKEN.",
          e);
    }
  }
}
