package dev.offstage.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Environment;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.http.Fault;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuickReadIndexTest extends SessionIndexConformance {
  private final FakeAws aws = FakeAws.start();

  @AfterEach
  void stop() {
    aws.close();
  }

  @Override
  SessionIndex index() {
    return new QuickReadIndex(
        new Environment(aws.environment()),
        FakeAws.TABLE,
        () -> CompletableFuture.completedFuture(null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"drop", "429", "500", "502"})
  void aLookUpIsConsistentAndSurvivesOneFault(String fault) {
    index().putIfAbsent(session, "ours", NONE);
    aws.traffic().reset();
    aws.traffic().inject(1, Fault.named().get(fault));

    assertThat(index().find(session, NONE)).contains("ours");
    assertThat(aws.calls().get(aws.calls().size() - 1).body().path("ConsistentRead").asBoolean())
        .isTrue();
  }
}
