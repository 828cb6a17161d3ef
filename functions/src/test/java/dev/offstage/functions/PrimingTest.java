package dev.offstage.functions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.offstage.functions.internal.runtime.Priming;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Deadline;
import dev.offstage.testkit.aws.AwsCall;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Fault;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The hooks are called by hand: no checkpoint is taken. */
@Isolated("looks at the connection pool, which every test in this JVM shares")
class PrimingTest {
  @TempDir Path home;

  @Test
  void primingReachesEveryServiceChangesNothingAndLeavesNoConnectionOrKey() {
    try (Stack stack =
        Stack.cloud(home).set("DAYTONA_API_KEY", "").set("OFFSTAGE_SECRET", "keys")) {
      stack.aws.putSecret("keys", "{\"DAYTONA_API_KEY\": \"" + FakeDaytona.API_KEY + "\"}");
      Priming priming = new Priming(stack.deployment(), PollHandler::new);

      priming.beforeCheckpoint(null);

      assertThat(stack.aws.calls())
          .extracting(AwsCall::action)
          .containsOnly("dynamodb:GetItem", "secretsmanager:GetSecretValue");
      // A slow machine may not get through all of them.
      assertThat(stack.traffic.log("GetItem")).hasSizeBetween(2, Priming.LOOK_UPS + 1);
      // It takes three requests to be sure that there is no such sandbox.
      assertThat(stack.traffic.log("^daytona"))
          .hasSizeBetween(6, 3 * Priming.LOOK_UPS)
          .allMatch(exchange -> exchange.request().method().equals("GET"));
      assertThat(Http.client().connectionPool().idleConnectionCount()).isZero();
      assertThat(home).isEmptyDirectory();

      stack.call(Route.DELETE, "{'sessionId': 's'}").succeeded();
      priming.afterRestore(null);
      stack.call(Route.DELETE, "{'sessionId': 's'}").succeeded();
      assertThat(stack.traffic.log("GetSecretValue")).hasSize(3);
    }
  }

  @Test
  void theRehearsalItselfSucceeds() {
    try (Stack stack = Stack.local(home)) {
      assertThatNoException()
          .isThrownBy(
              () ->
                  new Priming(stack.deployment(), PollHandler::new).rehearsePoll(Deadline.none()));
    }
  }

  @Test
  void noFailureInPrimingFailsADeploy() {
    try (Stack stack = Stack.cloud(home).set("PATH", home.toString())) {
      stack.traffic.injectAlways(".", new Fault.Refuse(403, 0));

      assertThatNoException()
          .isThrownBy(
              () -> new Priming(stack.deployment(), PollHandler::new).beforeCheckpoint(null));
      assertThat(stack.traffic.log("GetItem")).as("a refused look-up is not repeated").hasSize(1);
    }
  }
}
