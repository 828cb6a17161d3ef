package dev.offstage.testkit.aws;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A request as IAM would see it.
 *
 * @param accessKey who signed it
 * @param action such as {@code dynamodb:GetItem}
 * @param resource the table, secret or function, as the caller named it
 */
public record AwsCall(String accessKey, String action, String resource, JsonNode body) {
  static final ObjectMapper MAPPER = new ObjectMapper();

  private static final Pattern INVOKE =
      Pattern.compile("/2015-03-31/functions/([^/]+)/invocations");

  public static AwsCall of(Request request) {
    JsonNode body;
    try {
      body = MAPPER.readTree(request.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String accessKey =
        request.header("Authorization").replaceFirst(".*Credential=([^/]*)/.*", "$1");
    Matcher invoke = INVOKE.matcher(request.path());
    if (invoke.matches()) {
      return new AwsCall(
          accessKey, "lambda:InvokeFunction", URLDecoder.decode(invoke.group(1), UTF_8), body);
    }
    String action =
        request.header("X-Amz-Target").replace("DynamoDB_20120810", "dynamodb").replace('.', ':');
    return new AwsCall(
        accessKey, action, body.path("TableName").asText(body.path("SecretId").asText()), body);
  }
}
