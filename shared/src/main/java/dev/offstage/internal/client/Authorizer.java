package dev.offstage.internal.client;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Environment;
import java.util.Map;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Proves to a gateway who is calling. */
public interface Authorizer {
  /** The headers for one attempt. */
  Map<String, String> headersFor(String method, HttpUrl url, byte[] body);

  /** What to check when the gateway turns those headers down. */
  String adviceIfRefused();

  static Authorizer bearer(String token) {
    // OkHttp's own complaint about a header would quote it.
    if (!token.strip().matches("[ -~]+")) {
      throw Checks.invalid("OFFSTAGE_TOKEN must be one line of ASCII.");
    }
    return new Authorizer() {
      @Override
      public Map<String, String> headersFor(String method, HttpUrl url, byte[] body) {
        return Map.of("Authorization", "Bearer " + token.strip());
      }

      @Override
      public String adviceIfRefused() {
        return "Check OFFSTAGE_TOKEN. A stack on AWS takes no token: unset it to sign with your"
            + " AWS credentials.";
      }
    };
  }

  /** This is the only way to the AWS SDK, which a user of the library need not have. */
  static Authorizer aws(HttpUrl base, @Nullable String region, Environment environment) {
    try {
      return new GatewaySigner(base, region, environment);
    } catch (NoClassDefFoundError e) {
      throw new OffstageException(
          ErrorCode.UNSUPPORTED,
          "Signing needs the AWS SDK. Add the dependency software.amazon.awssdk:auth, or give a"
              + " token.",
          e);
    }
  }
}
