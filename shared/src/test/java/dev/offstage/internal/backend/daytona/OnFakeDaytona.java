package dev.offstage.internal.backend.daytona;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Traffic;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;

/** A backend aimed at the stand-in. Each request that a test causes must fit Daytona's schema. */
abstract class OnFakeDaytona {
  static final Duration HOUR = Duration.ofHours(1);

  final FakeDaytona daytona = FakeDaytona.start();
  final Traffic traffic = daytona.traffic();
  final DaytonaBackend backend = backend(Map.of(), FakeDaytona.API_KEY, "stack");

  @AfterEach
  void everyRequestFitsDaytonasDescription() {
    daytona.close();
    assertThat(traffic.log()).flatMap(sent -> DaytonaOpenApi.faultsOf(sent.request())).isEmpty();
  }

  final DaytonaBackend backend(Map<String, String> settings, String key, String deploymentId) {
    Map<String, String> all = new HashMap<>(daytona.settings());
    all.putAll(settings);
    return new DaytonaBackend(new Environment(all), () -> key, deploymentId);
  }

  final FakeSandbox create() {
    return daytona.sandbox(backend.create("s1", HOUR, ample()));
  }

  final ToolboxSandbox attach(FakeSandbox box) {
    return backend.attach(box.id(), ample());
  }

  /** The requests that {@code action} causes. */
  final List<Exchange> during(Runnable action) {
    int before = traffic.log().size();
    action.run();
    return traffic.log().stream().skip(before).toList();
  }

  /** The body of the last request that matches. */
  final JsonNode lastBody(String pattern) throws IOException {
    List<Exchange> matching = traffic.log(pattern);
    return Json.parse(matching.get(matching.size() - 1).request().body());
  }

  static Deadline ample() {
    return Deadline.after(Duration.ofSeconds(60));
  }

  /** For tests that run out of time on purpose. */
  static Deadline brief() {
    return Deadline.after(Duration.ofSeconds(3));
  }

  static Fault answer(int status, String message) {
    return new Fault.Answer(Reply.json(status, Json.text(Json.object().put("message", message))));
  }

  /** Asserts the code, and goes on to the detail. */
  static AbstractStringAssert<?> assertFails(ErrorCode code, ThrowingCallable call) {
    OffstageException failure = catchThrowableOfType(OffstageException.class, call);
    assertThat(failure).as("a failure with " + code).isNotNull();
    assertThat(failure.code()).as(failure.detail()).isEqualTo(code);
    return assertThat(failure.detail());
  }
}
