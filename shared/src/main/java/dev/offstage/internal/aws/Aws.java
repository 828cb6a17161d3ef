package dev.offstage.internal.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.Map;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/**
 * The AWS calls that go without an SDK client, which would add megabytes to the package or a third
 * to a cold start. Only the SDK's signer is used. Nothing is loaded until the first call.
 */
public final class Aws {
  private final Environment environment;

  public Aws(Environment environment) {
    this.environment = environment;
  }

  /** The current text of a Secrets Manager secret, by name or ARN. */
  public String secretString(String secretId, Deadline deadline) {
    String what = "read the secret " + Text.quoted(secretId);
    JsonNode reply =
        new SignedCall(new AwsSettings(environment), "secretsmanager", "SECRETS_MANAGER", what)
            .post(
                "/",
                Map.of(
                    "Content-Type", "application/x-amz-json-1.1",
                    "X-Amz-Target", "secretsmanager.GetSecretValue"),
                Json.bytes(Json.object().put("SecretId", secretId)),
                deadline);
    if (!reply.path("SecretString").isTextual()) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "The secret " + Text.quoted(secretId) + " holds no text. Store it as a JSON object.");
    }
    return reply.path("SecretString").asText();
  }

  /**
   * A consistent read of the DynamoDB item whose text key has this value; missing if there is none.
   */
  public JsonNode item(String table, String keyName, String key, Deadline deadline) {
    ObjectNode request = Json.object().put("TableName", table).put("ConsistentRead", true);
    request.putObject("Key").putObject(keyName).put("S", key);
    String what = "read the DynamoDB table " + Text.quoted(table) + ", which OFFSTAGE_TABLE names";
    Map<String, String> headers =
        Map.of(
            "Content-Type",
            "application/x-amz-json-1.0",
            "X-Amz-Target",
            "DynamoDB_20120810.GetItem");
    JsonNode reply =
        new SignedCall(new AwsSettings(environment), "dynamodb", "DYNAMODB", what)
            .post("/", headers, Json.bytes(request), deadline);
    // A reply that cannot be read must never pass for "no such item".
    if (!reply.isObject()) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "Could not " + what + ": the reply was not JSON. Try again.");
    }
    return reply.path("Item");
  }

  /** Queues an event for a Lambda function, by name or ARN. It may be delivered more than once. */
  public void invokeAsync(String functionName, byte[] payload, Deadline deadline) {
    String what = "invoke the function " + Text.quoted(functionName);
    new SignedCall(new AwsSettings(environment), "lambda", "LAMBDA", what)
        .post(
            "/2015-03-31/functions/" + SdkHttpUtils.urlEncode(functionName) + "/invocations",
            Map.of("Content-Type", "application/json", "X-Amz-Invocation-Type", "Event"),
            payload,
            deadline);
  }

  /**
   * Drops the process's cached credentials, DynamoDB's included. A process restored from a snapshot
   * must not use those of the one that was saved.
   */
  public void renewCredentials() {
    ContainerCredentials.forget();
  }
}
