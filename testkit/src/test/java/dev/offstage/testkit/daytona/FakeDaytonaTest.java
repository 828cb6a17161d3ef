package dev.offstage.testkit.daytona;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.Fault;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A client that passes against the stand-in proves little unless the stand-in has the traps. */
class FakeDaytonaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String DETACH =
      Processes.NEW_GROUP.stream().map(word -> "'" + word + "' ").collect(Collectors.joining())
          + "sh -c ': >up; exec sleep 600' </dev/null >/dev/null 2>&1 &\n"
          + "until [ -e up ]; do sleep 0.01; done\n";

  private final FakeDaytona daytona = FakeDaytona.start();

  @AfterEach
  void close() {
    daytona.close();
  }

  @Test
  void aProgramThatReadsStdinSwallowsTheRestOfTheCommand() throws Exception {
    assertThat(output(create("{}"), "cat\necho swallowed")).isEqualTo("echo swallowed");
  }

  @Test
  void aChildThatHoldsThePipeHoldsTheReply() throws Exception {
    assertThat(output(create("{}"), "(sleep 0.3; echo late) &")).isEqualTo("late\n");
  }

  @Test
  void aTimeoutKillsTheProcessGroupAndNothingElse() throws Exception {
    FakeSandbox box = create("{}");
    output(box, DETACH);
    long detached = onlyProcessOf(box);

    assertThat(execute(box, "sleep 600 & sleep 600", 1).statusCode()).isEqualTo(408);
    await().untilAsserted(() -> assertThat(box.pids()).containsExactly(detached));
  }

  @Test
  void eachInvalidByteBecomesAReplacementCharacter() throws Exception {
    assertThat(output(create("{}"), "printf 'a\\342\\202b\\000'")).isEqualTo("a\uFFFD\uFFFDb\0");
  }

  @Test
  void createAnswersWithTheRecordFromBeforeItsWait() throws Exception {
    daytona.createTime(Duration.ofMillis(300));

    JsonNode reply = JSON.readTree(post(daytona.url() + "/sandbox", "{}").body());

    assertThat(reply.path("state").asText()).isEqualTo("creating");
    assertThat(daytona.sandboxes().get(0).state()).isEqualTo("started");
  }

  @Test
  void aDuplicateNameIs409UnlessTheQuotaIsFull() throws Exception {
    create("{\"name\":\"a\"}");
    assertThat(post(daytona.url() + "/sandbox", "{\"name\":\"a\"}").statusCode()).isEqualTo(409);
    daytona.quota(1);
    assertThat(post(daytona.url() + "/sandbox", "{\"name\":\"a\"}").statusCode()).isEqualTo(400);
  }

  @Test
  void aToolboxStatusDoesNotTellTheState() throws Exception {
    FakeSandbox box = create("{}");
    box.killDaemon();
    assertThat(execute(box, "true", 5).statusCode()).isEqualTo(502);
    box.stop();
    assertThat(execute(box, "true", 5).statusCode()).isEqualTo(400);
    box.archive();
    assertThat(execute(box, "true", 5).statusCode()).isEqualTo(404);
    box.delete();
    assertThat(execute(box, "true", 5).statusCode()).isEqualTo(404);
    box.expireProxyCache();
    assertThat(execute(box, "true", 5).statusCode()).isEqualTo(401);
  }

  @Test
  void autoStopKillsBackgroundWorkInThatSandboxAlone() throws Exception {
    FakeSandbox idle = create("{\"autoStopInterval\":2}");
    FakeSandbox neighbour = create("{\"autoStopInterval\":0}");
    output(idle, DETACH);
    output(neighbour, DETACH);
    onlyProcessOf(idle);
    long spared = onlyProcessOf(neighbour);

    daytona.minute(Duration.ofMillis(50));

    await().until(() -> idle.state().equals("stopped"));
    assertThat(idle.pids()).isEmpty();
    assertThat(onlyProcessOf(neighbour)).isEqualTo(spared);
    assertThat(idle.home().resolve("up")).exists();
  }

  @Test
  void faultsStrikeTheNthMatchingRequestAndAreLogged() throws Exception {
    FakeSandbox box = create("{}");
    daytona.traffic().inject(1, "execute", Fault.THROTTLE);
    daytona.traffic().inject(2, "execute", Fault.DROP_REPLY);
    daytona.traffic().inject(3, "execute", Fault.PERFORM_TWICE);
    String count = "printf x >>runs; cat runs";

    assertThat(execute(box, count, 30).headers().map())
        .containsKey("Retry-After-authenticated")
        .doesNotContainKey("Retry-After");
    assertThatIOException().isThrownBy(() -> execute(box, count, 30));
    assertThat(output(box, count)).isEqualTo("xxx");
    assertThat(daytona.traffic().log(FakeDaytona.TOOLBOX))
        .allMatch(exchange -> exchange.requestBytes() > exchange.request().body().length)
        .allMatch(exchange -> (exchange.replyBytes() == 0) == (exchange.status() == 0))
        .extracting(Exchange::status)
        .containsExactly(429, 0, 200);
  }

  /** A process is not to be seen while it is in the middle of an exec. */
  private static long onlyProcessOf(FakeSandbox box) {
    return await().until(box::pids, pids -> pids.size() == 1).get(0);
  }

  private FakeSandbox create(String request) throws Exception {
    String reply = post(daytona.url() + "/sandbox", request).body();
    return daytona.sandbox(JSON.readTree(reply).path("id").asText());
  }

  private static String output(FakeSandbox box, String command) throws Exception {
    return JSON.readTree(execute(box, command, 30).body()).required("result").asText();
  }

  private static HttpResponse<String> execute(FakeSandbox box, String command, int timeout)
      throws Exception {
    return post(
        box.describe().path("toolboxProxyUrl").asText() + "/" + box.id() + "/process/execute",
        JSON.createObjectNode().put("command", command).put("timeout", timeout).toString());
  }

  private static HttpResponse<String> post(String url, String body)
      throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(url))
            .header("Authorization", "Bearer " + FakeDaytona.API_KEY)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
