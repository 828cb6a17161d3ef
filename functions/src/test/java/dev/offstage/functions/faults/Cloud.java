package dev.offstage.functions.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/**
 * Daytona and DynamoDB under one fault plan, with a script for Claude Code that notes each launch.
 */
final class Cloud implements AutoCloseable {
  /** The fault that ends the function's process. */
  static final String KILL = "kill";

  /** The fields that create a session with that script. */
  static final String CLAUDE = "'provider':'claude','env':{'ANTHROPIC_API_KEY':'made-up'}";

  /** It says each word of its prompt, but sleeps for `nap:SECONDS` and counts up for `count:N`. */
  private static final String AGENT =
      """
      #!/bin/sh
      [ "$1" != --version ] || { echo 99.0.0; exit; }
      prompt=$(cat)
      echo "$prompt" >>"$HOME/launches"
      say() {
        printf '{"type":"stream_event","event":{"type":"content_block_delta","delta":{"type":"text_delta","text":"%s"}}}\\n' "$@"
      }
      echo '{"type":"system","subtype":"init","session_id":"conversation-1"}'
      for word in $prompt; do
        case $word in
          nap:*) sleep "${word#*:}" ;;
          count:*) for from in $(seq 1 200 "${word#*:}"); do say $(seq "$from" $((from + 199))); sleep 0.02; done ;;
          *) say "$word" ;;
        esac
      done
      echo '{"type":"result","subtype":"success","is_error":false}'
      """;

  final Traffic traffic = new Traffic();
  final FakeDaytona daytona = FakeDaytona.start(traffic);
  final FakeAws aws = FakeAws.start(traffic);
  final Map<String, String> settings = new HashMap<>();

  Cloud(Path folder) throws IOException {
    Files.writeString(folder.resolve("claude"), AGENT);
    Files.setPosixFilePermissions(
        folder.resolve("claude"), PosixFilePermissions.fromString("rwx------"));
    daytona.path(folder + ":" + SystemTools.folder());
    settings.putAll(daytona.settings());
    settings.putAll(aws.environment());
  }

  Caller cold() {
    return Caller.cold(settings);
  }

  /**
   * Sends a request to a cold function, with the named fault at the nth request that this causes.
   */
  JsonNode strike(int nth, String fault, LambdaFunction function, String request)
      throws IOException {
    if (!fault.equals(KILL)) {
      traffic.inject(nth, Fault.named().get(fault));
      return cold().send(function, request);
    }
    try (HandlerProcess handler = new HandlerProcess(settings)) {
      traffic.inject(nth, new Fault.Then(handler::close));
      return handler.send(function, request);
    }
  }

  FakeSandbox onlySandbox() {
    assertThat(daytona.sandboxes()).hasSize(1);
    return daytona.sandboxes().get(0);
  }

  /** The prompt of every launch in the one sandbox. */
  List<String> launches() {
    Path file = onlySandbox().home().resolve("launches");
    try {
      return Files.exists(file) ? Files.readAllLines(file) : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void eventually(Callable<Boolean> condition) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(30))
        .atMost(Duration.ofSeconds(60))
        .until(condition);
  }

  @Override
  public void close() {
    daytona.close();
    aws.close();
  }
}
