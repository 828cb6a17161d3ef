package dev.offstage.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.ErrorCode;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.http.Fault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.core.exception.ApiCallTimeoutException;
import software.amazon.awssdk.services.dynamodb.model.ResourceNotFoundException;

class DynamoDbIndexTest extends SessionIndexConformance {
  private final FakeAws aws = FakeAws.start();

  @AfterEach
  void stop() {
    aws.close();
  }

  @Override
  SessionIndex index() {
    return DynamoDbIndex.connect(new Environment(aws.environment()), FakeAws.TABLE);
  }

  @Test
  void aPutIsOneRequestAndStoresTheTwoIdsAlone() {
    index().putIfAbsent("a", "b", NONE);

    assertThat(aws.calls()).hasSize(1);
    assertThat(aws.items().get(0).properties())
        .map(Map.Entry::getKey)
        .containsOnly("sessionId", "sandboxId");
  }

  @Test
  void readsAreConsistentAndUncompressed() {
    index().find(session, NONE);

    assertThat(aws.calls().get(0).body().path("ConsistentRead").asBoolean()).isTrue();
    assertThat(aws.traffic().log().get(0).request().header("Accept-Encoding"))
        .isEqualTo("identity");
  }

  @ParameterizedTest
  @ValueSource(strings = {"drop", "twice", "429", "500", "502"})
  void aPutSurvivesOneFault(String fault) {
    aws.traffic().inject(1, Fault.named().get(fault));

    assertThat(index().putIfAbsent(session, "ours", NONE)).isEqualTo("ours");
    assertThat(index().find(session, NONE)).contains("ours");
  }

  @Test
  void aPutThatLosesToASessionWhichIsThenDeletedTriesAgain() {
    index().putIfAbsent(session, "theirs", NONE);
    aws.traffic().inject(1, new Fault.Then(() -> index().remove(session, "theirs", NONE)));

    assertThat(index().putIfAbsent(session, "ours", NONE)).isEqualTo("ours");
    assertThat(index().find(session, NONE)).contains("ours");
  }

  @Test
  void aSilentServiceIsGivenUpOnAtTheDeadline() {
    aws.traffic().injectAlways("GetItem", new Fault.Delay(Duration.ofHours(1)));

    assertThatThrownBy(() -> index().find(session, Deadline.after(Duration.ofMillis(300))))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UPSTREAM_UNAVAILABLE)
        .hasCauseInstanceOf(ApiCallTimeoutException.class);
  }

  @Test
  void aMissingTableIsRejectedByName() {
    SessionIndex index = DynamoDbIndex.connect(new Environment(aws.environment()), "mistyped");

    assertThatThrownBy(() -> index.find(session, NONE))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UPSTREAM_REJECTED)
        .hasMessageContaining("mistyped")
        .hasCauseInstanceOf(ResourceNotFoundException.class);
  }

  @Test
  void missingCredentialsAreReportedAtTheFirstCall(@TempDir Path home) {
    Map<String, String> settings =
        Map.of("HOME", home.toString(), "AWS_REGION", "us-east-1", "AWS_ENDPOINT_URL", aws.url());
    SessionIndex index = DynamoDbIndex.connect(new Environment(settings), FakeAws.TABLE);

    assertThatThrownBy(() -> index.find(session, NONE))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UPSTREAM_REJECTED)
        .hasMessageContaining("AWS_ACCESS_KEY_ID");
  }
}
