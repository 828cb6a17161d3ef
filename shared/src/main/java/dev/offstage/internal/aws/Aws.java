package dev.offstage.internal.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.Map;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/**
 * The two AWS calls that we make besides DynamoDB's. The SDK's modules for them would add megabytes
 * to the package, so only its signer is used. Nothing is loaded until the first call.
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
