package dev.offstage.functions.faults;

import static dev.offstage.functions.faults.Caller.brief;
import static dev.offstage.functions.faults.Caller.payload;
import static dev.offstage.internal.route.LambdaFunction.CANCEL;
import static dev.offstage.internal.route.LambdaFunction.POLL;
import static dev.offstage.internal.route.LambdaFunction.START;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Calls that race each other from four JVMs. */
@Isolated("its JVMs and those of the fault sweep would starve each other past their deadlines")
@Timeout(180)
class RaceTest {
  private static final List<HandlerProcess> processes = new ArrayList<>();
  private static Cloud cloud;
  private static Caller caller;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    cloud = new Cloud(folder);
    caller = cloud.cold();
    for (int i = 0; i < 4; i++) {
      processes.add(new HandlerProcess(cloud.settings));
    }
  }

  @AfterEach
  void deleteTheSession() {
    caller.call(CANCEL, payload("s", "'action':'delete'"));
  }

  @AfterAll
  static void stop() {
    processes.forEach(HandlerProcess::close);
    cloud.close();
  }

  private static <T> List<T> race(int count, BiFunction<Caller, Integer, T> runner) {
    List<CompletableFuture<T>> results = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      results.add(
          CompletableFuture.supplyAsync(
              () -> runner.apply(processes.get(number % 4), number),
              task -> new Thread(task).start()));
    }
    return results.stream().map(CompletableFuture::join).toList();
  }

  @Test
  void sixteenDifferentStartsGiveOneTurnAndFifteenRefusals() {
    caller.call(START, payload("s", Cloud.CLAUDE));

    List<JsonNode> replies =
        race(
            16,
            (process, i) ->
                process.send(START, payload("s", "'turnId':'t" + i + "','prompt':'nap:600'")));

    assertThat(replies)
        .filteredOn(reply -> reply.path("code").asText().equals("turn_running"))
        .hasSize(15);
    assertThat(replies).filteredOn(reply -> reply.has("cursor")).hasSize(1);
    Cloud.eventually(() -> !cloud.launches().isEmpty());
    caller.call(CANCEL, payload("s", ""));
    assertThat(cloud.launches()).hasSize(1);
  }

  @Test
  void sixteenRepeatsOfOneCreateGiveOneSandboxAndOneLaunch() {
    List<JsonNode> replies =
        race(
            16,
            (process, i) -> process.call(START, payload("s", Cloud.CLAUDE + ",'prompt':'one'")));

    assertThat(replies.stream().map(reply -> reply.path("cursor").asText()).distinct()).hasSize(1);
    assertThat(brief(caller.drain("s", false))).containsExactly("session", "one", "end");
    assertThat(cloud.launches()).containsExactly("one");
  }

  @Test
  void eightPollersSplitTheSharedCursorWhileEightWithTheirOwnGetEverything() {
    List<String> all = new ArrayList<>(List.of("session"));
    IntStream.rangeClosed(1, 10_000).forEach(i -> all.add(Integer.toString(i)));
    all.add("end");
    caller.call(START, payload("s", Cloud.CLAUDE + ",'prompt':'count:10000'"));

    List<List<String>> seen = race(16, (process, i) -> brief(process.drain("s", i < 8)));

    List<String> taken = seen.subList(0, 8).stream().flatMap(List::stream).sorted().toList();
    assertThat(taken).isEqualTo(all.stream().sorted().toList());
    assertThat(seen.subList(0, 8))
        .as("the race was real")
        .filteredOn(slices -> !slices.isEmpty())
        .hasSizeGreaterThan(1);
    assertThat(seen.subList(8, 16)).containsOnly(all);
  }

  @Test
  void aCancelThatRacesTheExitGivesOneFinalEventThatEveryReaderAgreesOn() {
    caller.call(START, payload("s", Cloud.CLAUDE));
    for (int round = 0; round < 12; round++) {
      caller.call(
          START, payload("s", "'prompt':'one nap:0." + String.format("%02d", round * 4) + "'"));

      List<String> phases =
          race(
              4,
              (process, i) -> {
                if (i < 2) {
                  return process.call(CANCEL, payload("s", "")).path("runPhase").asText();
                }
                List<String> events = brief(process.drain("s", false));
                assertThat(events)
                    .filteredOn(event -> event.startsWith("end") || event.equals("agent_crashed"))
                    .hasSize(1);
                return events.get(events.size() - 1).equals("end")
                    ? "completed"
                    : events.get(events.size() - 1).substring(4);
              });

      String later = caller.call(POLL, payload("s", "'action':'status'")).path("runPhase").asText();
      assertThat(later).isIn("completed", "cancelled");
      assertThat(phases).containsOnly(later);
    }
  }
}
