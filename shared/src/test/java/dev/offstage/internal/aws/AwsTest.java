package dev.offstage.internal.aws;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.offstage.error.ErrorCode;
import dev.offstage.internal.index.DynamoDbIndex;
import dev.offstage.internal.index.SessionIndex;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.testkit.aws.AwsCall;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Isolated("sets a system property")
class AwsTest {
  private static final Deadline NONE = Deadline.none();

  private final FakeAws fake = FakeAws.start();
  private final Map<String, String> settings = new HashMap<>(fake.environment());
  @TempDir Path home;

  @BeforeEach
  void storeASecret() {
    fake.putSecret("keys", "sécret");
    settings.put("HOME", home.toString());
  }

  @AfterEach
  void stop() {
    fake.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"drop", "429", "500", "502"})
  void aSecretIsReadDespiteOneFault(String fault) {
    fake.traffic().inject(1, Fault.named().get(fault));

    assertThat(aws().secretString("keys", NONE)).isEqualTo("sécret");
  }

  @Test
  void anUnknownSecretIsRejectedByNameWithoutARetry() {
    assertThatThrownBy(() -> aws().secretString("mistyped", NONE))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UPSTREAM_REJECTED)
        .hasMessageContainingAll("mistyped", "ResourceNotFoundException");
    assertThat(fake.calls()).hasSize(1);
  }

  @Test
  void aWrongKeyIsRejected() {
    settings.put("AWS_SECRET_ACCESS_KEY", "wrong");

    assertThatThrownBy(() -> aws().secretString("keys", NONE))
        .hasMessageContaining("InvalidSignature");
  }

  @Test
  void aSilentServiceIsGivenUpOnAtTheDeadline() {
    fake.traffic().injectAlways("Secret", new Fault.Delay(Duration.ofHours(1)));

    assertThatThrownBy(() -> aws().secretString("keys", Deadline.after(Duration.ofMillis(200))))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UPSTREAM_UNAVAILABLE);
  }

  @Test
  void anEventReachesAnAliasNamedByItsArn() {
    String alias = "arn:aws:lambda:us-east-1:123456789012:function:worker:live";
    Map<String, String> delivered = new ConcurrentHashMap<>();
    fake.onInvoke((function, payload) -> delivered.put(function, new String(payload, UTF_8)));

    aws().invokeAsync(alias, "{\"a\":1}".getBytes(UTF_8), NONE);

    await().atMost(Duration.ofMinutes(1)).until(() -> delivered.equals(Map.of(alias, "{\"a\":1}")));
  }

  @Test
  void aServicesOwnEndpointOutranksTheGeneralOne() {
    try (FakeAws other = FakeAws.start()) {
      other.putSecret("keys", "other");
      settings.put("AWS_ENDPOINT_URL_SECRETS_MANAGER", other.url() + "/");

      assertThat(aws().secretString("keys", NONE)).isEqualTo("other");
    }
  }

  @Test
  void anEmptyEndpointMeansTheRegionsOwn() {
    settings.put("AWS_ENDPOINT_URL", "");

    assertThat(new AwsSettings(new Environment(settings)).endpoint("lambda", "LAMBDA"))
        .hasToString("https://lambda.us-east-1.amazonaws.com");
  }

  @Test
  void anEndpointThatIsNoUrlIsRefusedByName() {
    settings.put("AWS_ENDPOINT_URL", "localhost:4566");

    assertThatThrownBy(() -> aws().secretString("keys", NONE))
        .hasMessageContaining("AWS_ENDPOINT_URL must be");
  }

  @Test
  void withoutKeysTheProfileGivesCredentialsAndRegion() throws IOException {
    Files.writeString(
        Files.createDirectory(home.resolve(".aws")).resolve("config"),
        "[profile work]\nregion=eu-west-1\naws_access_key_id=laptop\naws_secret_access_key="
            + FakeAws.SECRET_KEY);
    settings.putAll(Map.of("AWS_ACCESS_KEY_ID", "", "AWS_REGION", "", "AWS_PROFILE", "work"));

    aws().secretString("keys", NONE);

    assertThat(fake.traffic().log().get(0).request().header("Authorization"))
        .contains("=laptop/", "/eu-west-1/");
  }

  @Test
  void containerCredentialsOutrankKeysAndAreRenewedForEveryClient() {
    Traffic fetches = new Traffic();
    String credentials =
        """
        {"AccessKeyId":"key%d","SecretAccessKey":"%s","Token":"t","Expiration":"2999-01-01T00:00:00Z"}
        """;
    try (LoopbackServer container =
        LoopbackServer.start(
            "container",
            fetches,
            request ->
                Reply.json(200, credentials.formatted(fetches.count(), FakeAws.SECRET_KEY)))) {
      settings.put("AWS_CONTAINER_CREDENTIALS_FULL_URI", container.url());
      // The SDK reads the process's own settings, of which a test can change only the properties.
      System.setProperty("aws.containerCredentialsFullUri", container.url());
      SessionIndex index = DynamoDbIndex.connect(new Environment(settings), FakeAws.TABLE);

      index.find("a", NONE);
      aws().secretString("keys", NONE);
      aws().renewCredentials();
      index.find("a", NONE);

      assertThat(fake.calls()).map(AwsCall::accessKey).containsExactly("key1", "key1", "key2");
    } finally {
      System.clearProperty("aws.containerCredentialsFullUri");
      aws().renewCredentials();
    }
  }

  private Aws aws() {
    return new Aws(new Environment(settings));
  }
}
