package dev.offstage.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.index.DynamoDbIndex;
import dev.offstage.internal.index.FileIndex;
import dev.offstage.internal.index.SessionIndex;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.session.TurnSummary;
import dev.offstage.testkit.aws.Dynalite;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client has no patience here, so a call that ran out of its time would fail the test. */
class LongListsRealIT {
  @Test
  void twoThousandSessionsListCompletelyAndWakeNothing(@TempDir Path scratch) throws Exception {
    try (Dynalite table = Dynalite.start(scratch);
        FakeDaytona daytona = FakeDaytona.start()) {
      Map<String, String> settings = new HashMap<>(table.environment());
      settings.putAll(daytona.settings());
      SessionIndex index =
          DynamoDbIndex.connect(new Environment(settings), settings.get("OFFSTAGE_TABLE"));
      List<String> ids = IntStream.range(0, 2000).mapToObj(i -> "session-" + i).toList();
      ids.parallelStream()
          .forEach(id -> index.putIfAbsent(id, "sandbox-of-" + id, Deadline.none()));

      try (GatewayStandIn gateway = new GatewayStandIn(settings)) {
        Client client = impatient(gateway.callerEnvironment());
        assertThat(client.sessions().limit(1).count()).isOne();
        assertThat(gateway.traffic().count()).isOne();

        assertThat(client.sessions().map(SessionSummary::sessionId).sorted())
            .isEqualTo(ids.stream().sorted().toList());
        assertThat(gateway.traffic().log("cursor=")).hasSizeBetween(9, 10);
      }
      assertThat(daytona.traffic().log(FakeDaytona.TOOLBOX)).isEmpty();
    }
  }

  @Test
  void twoThousandLocalSessionsListCompletely(@TempDir Path scratch) throws Exception {
    Workbench machine = new Workbench(scratch);
    SessionIndex index = new FileIndex(machine.root().resolve("state/index"));
    List<String> ids = IntStream.range(0, 2000).mapToObj(i -> "session-" + i).sorted().toList();
    ids.forEach(id -> index.putIfAbsent(id, "local-0123456789abcdef", Deadline.none()));

    assertThat(impatient(machine.environment()).sessions().map(SessionSummary::sessionId).sorted())
        .isEqualTo(ids);
  }

  @Test
  void threeHundredTurnsListInOrder(@TempDir Path scratch) throws Exception {
    Workbench machine = new Workbench(scratch);
    Client local = impatient(machine.environment());
    SessionHandle session = local.create(SessionSpec.of("mock"));
    List<String> prompts = IntStream.range(0, 300).mapToObj(i -> "turn " + i).toList();
    prompts.forEach(
        prompt -> assertThat(session.start(prompt).events()).endsWith(new Event.End(null)));

    try (GatewayStandIn gateway = new GatewayStandIn(machine.environment())) {
      for (Client client : List.of(impatient(gateway.callerEnvironment()), local)) {
        assertThat(client.session(session.id()).turns().toList())
            .allMatch(turn -> StopReason.FINISHED.equals(turn.stopReason()))
            .map(TurnSummary::prompt)
            .isEqualTo(prompts);
      }
      assertThat(gateway.traffic().log("cursor=")).isNotEmpty();
    }
  }

  private static Client impatient(Map<String, String> environment) {
    return Client.builder().environment(environment).patience(Duration.ZERO).build();
  }
}
