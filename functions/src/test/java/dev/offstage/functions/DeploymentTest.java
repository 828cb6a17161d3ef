package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.service.CachedSecret;
import dev.offstage.internal.service.DeploymentId;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeploymentTest {
  private static final String CREATE = "{'provider': 'mock', 'sessionId': 's'}";

  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "OFFSTAGE_SANDBOX, docker, local or daytona",
    "AWS_LAMBDA_FUNCTION_NAME, poll, OFFSTAGE_SANDBOX=daytona",
    "AWS_SAM_LOCAL, true, OFFSTAGE_SANDBOX=daytona"
  })
  void aSettingThatCannotWorkIsAnErrorOnEveryCall(String name, String value, String advice) {
    try (Stack stack = Stack.local(home).set(name, value)) {
      for (Shape shape : Shape.values()) {
        stack.call(shape, Route.CREATE, CREATE).isProblem(422, "unsupported", advice);
      }
      assertThat(home).isEmptyDirectory();
    }
  }

  @Test
  void daytonaNeedsAKeyAndInsideLambdaATable() {
    try (Stack stack = Stack.cloud(home).set("DAYTONA_API_KEY", "")) {
      stack.call(Route.CREATE, CREATE).isProblem(502, "upstream_rejected", "DAYTONA_API_KEY");
      stack.set("OFFSTAGE_TABLE", "").set("AWS_LAMBDA_FUNCTION_NAME", "start");
      stack.call(Route.CREATE, CREATE).isProblem(422, "unsupported", "OFFSTAGE_TABLE");
    }
  }

  @Test
  void insideLambdaWithNoWorkerTheBuiltinAgentIsRefusedBeforeAnythingStarts() {
    try (Stack stack = Stack.cloud(home)) {
      stack.call(Route.CREATE, "{'provider': 'builtin', 'sessionId': 'old'}").succeeded();
      stack.set("AWS_LAMBDA_FUNCTION_NAME", "start");

      List.of(
              stack.call(Route.CREATE, "{'provider': 'builtin'}"),
              stack.call(Route.CREATE, "{'provider': 'builtin', 'prompt': 'Go'}"),
              stack.call(Route.TURN, "{'sessionId': 'old', 'prompt': 'Go'}"))
          .forEach(answer -> answer.isProblem(422, "unsupported", "OFFSTAGE_WORKER"));

      assertThat(stack.aws.items()).hasSize(1);
      assertThat(stack.status("old").text("runPhase")).isEqualTo("idle");
    }
  }

  @Test
  void keysComeFromTheSecretOnceAndShowInNoReplyLogOrTable() {
    try (Stack stack = Stack.cloud(home)) {
      stack
          .set("DAYTONA_API_KEY", "")
          .set("OFFSTAGE_SECRET", "keys")
          .set("OFFSTAGE_SHAREABLE", " ONE , TWO,DAYTONA_API_KEY");
      ObjectNode keys = json("{'TWO': 'hidden-two', 'THREE': 'hidden-three'}");
      stack.aws.putSecret("keys", keys.put("DAYTONA_API_KEY", FakeDaytona.API_KEY).toString());
      ObjectNode create =
          json(
              "{'provider': 'mock', 'sessionId': 's', 'prompt': 'private words', 'secrets': ['TWO'],"
                  + " 'env': {'A': 'hidden-env'}, 'runEnv': {'B': 'hidden-run'}}");

      Answer start = stack.call(Shape.HTTP, Route.CREATE, create);
      List<Object> replies =
          List.of(
              start,
              stack.drain(Shape.HTTP, start),
              stack.status("s"),
              stack
                  .call(Route.TURN, "{'sessionId': 's', 'prompt': 'x', 'secrets': ['THREE']}")
                  .isInvalid("THREE"),
              stack
                  .call(
                      Route.TURN,
                      "{'sessionId': 's', 'prompt': 'x', 'secrets': ['DAYTONA_API_KEY']}")
                  .isInvalid());

      assertThat(stack.traffic.log("GetSecretValue")).hasSize(1);
      assertThat(replies.toString()).doesNotContain("hidden", FakeDaytona.API_KEY);
      assertThat(stack.context.lines.toString())
          .doesNotContain("hidden", "private", FakeDaytona.API_KEY);
      JsonNode item =
          json("{'sessionId': {'S': 's'}, 'sandboxId': {'S': '" + start.text("sandboxId") + "'}}");
      assertThat(stack.aws.items()).containsExactly(item);
    }
  }

  @Test
  void aSecretThatIsNotJsonIsRefusedWithoutBeingQuoted() {
    try (Stack stack =
        Stack.cloud(home).set("DAYTONA_API_KEY", "").set("OFFSTAGE_SECRET", "keys")) {
      stack.aws.putSecret("keys", "hidden");

      Answer answer =
          stack.call(Route.CREATE, CREATE).isProblem(502, "upstream_rejected", "JSON object");

      assertThat(answer.toString()).doesNotContain("hidden");
    }
  }

  @Test
  void anExpiredSecretIsReadAgainAndEmptyEntriesAreUnset() {
    AtomicInteger reads = new AtomicInteger();
    CachedSecret secret =
        new CachedSecret(
            deadline ->
                "{\"A\": \"\", \"B\": null, \"C\": {\"n\": " + reads.incrementAndGet() + "}}",
            Duration.ZERO,
            name -> false);

    assertThat(secret.apply(Deadline.none())).isEqualTo(Map.of("C", "{\"n\":1}"));
    assertThat(secret.apply(Deadline.none())).isEqualTo(Map.of("C", "{\"n\":2}"));
  }

  @Test
  void aHomeHasOneIdHoweverManyAskFirst() {
    Environment environment =
        new Environment(Map.of("OFFSTAGE_HOME", home.resolve("new").toString()));

    assertThat(
            IntStream.range(0, 16)
                .parallel()
                .mapToObj(i -> DeploymentId.of(environment))
                .distinct())
        .singleElement()
        .isNotEqualTo(DeploymentId.of(new Environment(Map.of("OFFSTAGE_HOME", home.toString()))));
  }

  @Test
  void twoIndexesOnOneAccountKeepSessionsOfTheSameNameApart() {
    try (Stack stack = Stack.cloud(home)) {
      String inTable = stack.call(Route.CREATE, CREATE).succeeded().text("sandboxId");
      String inFiles =
          stack.set("OFFSTAGE_TABLE", "").call(Route.CREATE, CREATE).succeeded().text("sandboxId");

      assertThat(inFiles).isNotEqualTo(inTable);
    }
  }

  @Test
  void aCallEndsBeforeItsInvocationAndBeforeTheGatewayGivesUp() {
    FakeContext context = new FakeContext();
    assertThat(Handler.deadline(null).remaining()).isLessThanOrEqualTo(Duration.ofSeconds(23));
    assertThat(Handler.deadline(context).remaining()).isLessThanOrEqualTo(Duration.ofSeconds(23));
    context.remainingMillis = 5_000;
    assertThat(Handler.deadline(context).remaining()).isLessThanOrEqualTo(Duration.ofSeconds(4));
    context.remainingMillis = 0;
    assertThat(Handler.deadline(context).passed()).isTrue();
  }
}
