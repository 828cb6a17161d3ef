package dev.offstage.functions.faults;

import static dev.offstage.functions.faults.Caller.brief;
import static dev.offstage.functions.faults.Caller.payload;
import static dev.offstage.internal.route.LambdaFunction.CANCEL;
import static dev.offstage.internal.route.LambdaFunction.POLL;
import static dev.offstage.internal.route.LambdaFunction.START;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.Fault;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Strikes each outgoing request of each call in turn, with each fault. The caller then repeats a
 * call that did not succeed, on a cold function.
 */
@Execution(ExecutionMode.CONCURRENT)
@Timeout(300)
@Tag("slow")
class FaultSweepTest {

  private static final List<String> WHOLE_STREAM = List.of("session", "one", "two", "end");

  /** A call, and the prompt of the turn that is made before it, if any. */
  enum Operation {
    CREATE(START, Cloud.CLAUDE + ",'prompt':'one two'", null),
    FOLLOW_UP(START, "'turnId':'second','prompt':'one two'", "earlier"),
    COMMAND(START, "'turnId':'second','command':'echo one two | tee -a ../launches'", "earlier"),
    POLL_WITH_CURSOR(POLL, "'cursor':'start'", "one two"),
    POLL_SHARED(POLL, "", "one two"),
    CANCEL_TURN(CANCEL, "", "one two nap:600"),
    DELETE(CANCEL, "'action':'delete'", "one two nap:600");

    private final LambdaFunction function;
    private final String fields;
    private final String earlierPrompt;

    Operation(LambdaFunction function, String fields, String earlierPrompt) {
      this.function = function;
      this.fields = fields;
      this.earlierPrompt = earlierPrompt;
    }
  }

  private Cloud cloud;
  private Caller bystander;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    cloud = new Cloud(folder);
    bystander = cloud.cold();
  }

  @AfterEach
  void stop() {
    cloud.close();
  }

  static Stream<Arguments> sweep() {
    return Stream.concat(Stream.of(Cloud.KILL), Fault.named().keySet().stream())
        .flatMap(
            fault ->
                Stream.of(Operation.values()).map(operation -> Arguments.of(operation, fault)));
  }

  @ParameterizedTest
  @MethodSource("sweep")
  void nothingIsLostDoubledOrLeftBehind(Operation operation, String fault) throws IOException {
    prepare(operation, "count");
    cloud.traffic.reset();
    JsonNode undisturbed =
        cloud.cold().call(operation.function, payload("count", operation.fields));
    long requests = cloud.traffic.count();
    check(operation, "count", undisturbed, false);
    assertThat(requests).isGreaterThanOrEqualTo(3);

    for (int nth = 1; nth <= requests; nth++) {
      String id = "struck-at-" + nth;
      String request = payload(id, operation.fields);
      prepare(operation, id);
      cloud.traffic.reset();

      JsonNode reply = cloud.strike(nth, fault, operation.function, request);

      List<Exchange> struck =
          cloud.traffic.log().stream().filter(exchange -> exchange.fault().isPresent()).toList();
      assertThat(struck).as("%s of %d gave %s", id, requests, reply).hasSize(1);
      boolean killed = fault.equals(Cloud.KILL);
      if (reply.has("code")) {
        assertThat(killed || reply.path("retryable").asBoolean()).as("%s: %s", id, reply).isTrue();
        reply = cloud.cold().call(operation.function, request);
      }
      check(operation, id, reply, killed && movesTheSharedCursor(struck.get(0)));
    }
  }

  /** Daytona gives these statuses for faults that pass, at any route. */
  @ParameterizedTest
  @CsvSource({
    "CREATE, 400",
    "CREATE, 404",
    "POLL_WITH_CURSOR, 400",
    "POLL_WITH_CURSOR, 404",
    "DELETE, 400",
    "DELETE, 404"
  })
  void nothingIsLostOrLeftBehindWhenDaytonaWordsAFaultLikeAVerdict(
      Operation operation, int status) {
    boolean struck = true;
    for (int nth = 1; struck; nth++) {
      String id = "struck-at-" + nth;
      prepare(operation, id);
      cloud.traffic.reset();
      cloud.traffic.inject(nth, "^daytona", new Fault.Refuse(status, 0));

      JsonNode reply = cloud.cold().call(operation.function, payload(id, operation.fields));

      struck = cloud.traffic.log().stream().anyMatch(exchange -> exchange.fault().isPresent());
      assertThat(struck || nth > 2).isTrue();
      cloud.traffic.reset();
      check(operation, id, reply, false);
    }
  }

  private static boolean movesTheSharedCursor(Exchange exchange) {
    return exchange.request().text().contains("IN_GENERATION");
  }

  private void prepare(Operation operation, String id) {
    if (operation.earlierPrompt == null) {
      return;
    }
    bystander.call(
        START, payload(id, Cloud.CLAUDE + ",'prompt':'" + operation.earlierPrompt + "'"));
    if (operation.earlierPrompt.contains("nap")) {
      Cloud.eventually(
          () ->
              brief(bystander.call(POLL, payload(id, "'cursor':'start'")).path("events"))
                  .contains("two"));
    } else {
      bystander.drain(id, false);
    }
  }

  private void check(Operation operation, String id, JsonNode reply, boolean killedAfterTheMove) {
    switch (operation) {
      case CREATE, FOLLOW_UP -> {
        assertThat(brief(bystander.drain(id, false))).as(id).isEqualTo(WHOLE_STREAM);
        assertThat(cloud.launches()).as(id).filteredOn("one two"::equals).hasSize(1);
        assertThat(reply.path("sandboxId").asText()).isEqualTo(cloud.onlySandbox().id());
      }
      case COMMAND -> {
        bystander.drain(id, false);
        assertThat(bystander.call(POLL, payload(id, "'action':'status'")).path("text").asText())
            .as(id)
            .startsWith("one two");
        assertThat(cloud.launches()).as(id).containsExactly("earlier", "one two");
      }
      case POLL_WITH_CURSOR ->
          assertThat(brief(reply.path("events"))).as(id).isEqualTo(WHOLE_STREAM);
      case POLL_SHARED -> {
        // Only a function that dies between moving the cursor and answering costs a slice.
        assertThat(brief(reply.path("events")))
            .as(id)
            .isEqualTo(killedAfterTheMove ? List.of() : WHOLE_STREAM);
        assertThat(bystander.drain(id, true)).as(id).isEmpty();
        assertThat(brief(bystander.drain(id, false))).as(id).isEqualTo(WHOLE_STREAM);
      }
      case CANCEL_TURN -> {
        assertThat(reply.path("runPhase").asText()).as(id).isEqualTo("cancelled");
        assertThat(brief(bystander.drain(id, false)))
            .containsExactly("session", "one", "two", "end cancelled");
        FakeSandbox sandbox = cloud.onlySandbox();
        Cloud.eventually(() -> sandbox.pids().isEmpty());
      }
      case DELETE -> {}
    }
    if (operation != Operation.DELETE) {
      bystander.call(CANCEL, payload(id, "'action':'delete'"));
    }
    assertThat(cloud.daytona.sandboxes()).as(id).isEmpty();
    assertThat(cloud.aws.items()).as(id).isEmpty();
  }
}
