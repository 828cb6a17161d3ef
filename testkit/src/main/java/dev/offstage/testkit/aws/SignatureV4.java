package dev.offstage.testkit.aws;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.testkit.http.Request;
import java.net.URLEncoder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Checks a signature against the bytes that arrived, which shows any change made after signing. */
public final class SignatureV4 {
  private static final Pattern HEADER =
      Pattern.compile(
          "AWS4-HMAC-SHA256 Credential=[^/]+/([^,]+), ?SignedHeaders=([^,]+), ?Signature=(\\w+)");

  private SignatureV4() {}

  public static boolean isValid(Request request, String service, String secretKey) {
    Matcher header = HEADER.matcher(request.header("Authorization"));
    if (!header.matches() || !header.group(1).endsWith("/" + service + "/aws4_request")) {
      return false;
    }
    String scope = header.group(1);
    StringBuilder headers = new StringBuilder();
    for (String name : header.group(2).split(";", -1)) {
      headers.append(name).append(':').append(request.header(name)).append('\n');
    }
    try {
      String encodedTwice = request.path().replace("%", "%25").replace(":", "%3A");
      String canonical =
          String.join(
              "\n",
              request.method(),
              encodedTwice,
              canonicalQuery(request),
              headers,
              header.group(2),
              sha256(request.body()));
      byte[] key = ("AWS4" + secretKey).getBytes(UTF_8);
      for (String part : scope.split("/", -1)) {
        key = hmac(key, part);
      }
      String signed =
          String.join(
              "\n",
              "AWS4-HMAC-SHA256",
              request.header("X-Amz-Date"),
              scope,
              sha256(canonical.getBytes(UTF_8)));
      return HexFormat.of().formatHex(hmac(key, signed)).equals(header.group(3));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String canonicalQuery(Request request) {
    return request.query().entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(field -> encode(field.getKey()) + "=" + encode(field.getValue()))
        .collect(Collectors.joining("&"));
  }

  private static String encode(String text) {
    String form = URLEncoder.encode(text, UTF_8);
    return form.replace("+", "%20").replace("*", "%2A").replace("%7E", "~");
  }

  private static String sha256(byte[] bytes) throws GeneralSecurityException {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }

  private static byte[] hmac(byte[] key, String text) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, "HmacSHA256"));
    return mac.doFinal(text.getBytes(UTF_8));
  }
}
