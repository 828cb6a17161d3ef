package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.offstage.client.Client;
import dev.offstage.client.TurnHandle;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeIT {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static PackagedCli cli;
  private static Running server;
  private static String url;
  private static String authorization;

  @BeforeAll
  static void serve(@TempDir Path scratch) throws Exception {
    cli = new PackagedCli(scratch);
    server = cli.start("serve", "--port", "0");
    server.awaitStdout("Bearer");
    List<String> lines = server.stdout().lines().toList();
    url = lines.get(0);
    authorization = lines.get(1).substring("Authorization: ".length());
  }

  @AfterAll
  static void stop() throws Exception {
    server.process().destroy();
    assertThat(server.finish().stderr()).isEmpty();
  }

  @Test
  void theFirstLineIsALoopbackUrl() {
    assertThat(url).matches("http://127\\.0\\.0\\.1:\\d+");
  }

  @Test
  void aTurnGoesThroughTheRoutes() throws Exception {
    String start = "{\"provider\": \"mock\", \"sessionId\": \"a\", \"prompt\": \"héllo\"}";

    assertThat(send("POST", "/sessions", start).statusCode()).isEqualTo(201);
    assertThat(send("POST", "/sessions", start).statusCode()).isEqualTo(200);
    await()
        .atMost(Running.PATIENCE)
        .until(() -> send("GET", "/sessions/a/events?wait=1", "").body().contains("\"completed\""));
    assertThat(Json.parse(send("GET", "/sessions/a", "").body()).path("text").asText())
        .isEqualTo("héllo");
    assertThat(send("DELETE", "/sessions/a", "").statusCode()).isEqualTo(204);
    assertProblem(send("GET", "/sessions/a", ""), 404, "session_not_found");
  }

  @Test
  void everyRouteReachesItsHandler() throws Exception {
    for (Route route : Route.values()) {
      HttpResponse<String> reply =
          send(route.method(), route.path().replaceAll("\\{\\w+}", "none"), "");
      assertThat(reply.body()).as(route.key()).doesNotContain("\"not_found\"", "internal_error");
    }
    assertProblem(send("GET", "/nothing", ""), 404, "not_found");
    assertThat(send("HEAD", "/nothing", "").statusCode()).isEqualTo(404);
  }

  @Test
  void onlyTheTokenOpensIt() throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + "/sessions/none"));
    assertProblem(send(request), 401, "unauthorized");
    for (String wrong :
        List.of(
            "Bearer",
            authorization + "x",
            authorization.substring(0, 20),
            authorization.replace("Bearer", "Digest"))) {
      assertProblem(send(request.setHeader("Authorization", wrong)), 401, "unauthorized");
    }
  }

  @Test
  void aGivenTokenIsUsedAndNotPrinted() throws Exception {
    Running second =
        cli.startScript("OFFSTAGE_TOKEN=made-up exec " + cli.command("serve", "--port", "0"));
    try {
      second.awaitStdout("\n");
      URI session = URI.create(second.stdout().strip() + "/sessions/none");
      assertProblem(
          send(HttpRequest.newBuilder(session).header("Authorization", "bearer made-up")),
          404,
          "session_not_found");
    } finally {
      second.process().destroy();
    }
  }

  @Test
  void aTurnGetsTheKeyThatRunWouldPassOn() throws Exception {
    cli.fakeClaude("echo \"$ANTHROPIC_API_KEY\" >>seen");
    Running keyed =
        cli.startScript(
            "OFFSTAGE_TOKEN=made-up ANTHROPIC_API_KEY=mine exec "
                + cli.command("serve", "--port", "0"));
    try {
      keyed.awaitStdout("\n");
      Client client =
          Client.builder()
              .environment(Map.of())
              .url(URI.create(keyed.stdout().strip()))
              .token("made-up")
              .build();

      TurnHandle first = client.run("claude", cli.folder(), "one");
      first.await();
      first.session().start("two").await();

      assertThat(cli.folder().resolve("seen")).hasContent("mine\nmine");
    } finally {
      keyed.process().destroy();
    }
  }

  @Test
  void anOversizedBodyGetsItsAnswer() throws Exception {
    assertProblem(send("POST", "/sessions", " ".repeat(12 << 20)), 413, "too_large");
  }

  @Test
  void aPortInUseIsExplained() throws Exception {
    Running.Result result = cli.run("serve", "--port", String.valueOf(URI.create(url).getPort()));

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.stderr()).contains("Choose another --port");
  }

  @Test
  void pollsThatWaitHoldUpNoOtherCall() throws Exception {
    cli.fakeClaude("sleep 300");
    send(
        "POST",
        "/sessions",
        "{\"provider\": \"claude\", \"sessionId\": \"w\", \"prompt\": \"hi\", \"runEnv\": {\"ANTHROPIC_API_KEY\": \"k\"}}");
    String cursor =
        await()
            .atMost(Running.PATIENCE)
            .until(
                () -> Json.parse(send("GET", "/sessions/w/events?wait=5", "").body()),
                page -> !page.path("events").isEmpty())
            .path("cursor")
            .asText();
    HttpRequest poll = request("GET", "/sessions/w/events?wait=20&cursor=" + cursor, "").build();
    List<CompletableFuture<HttpResponse<String>>> waiting =
        IntStream.range(0, 8)
            .mapToObj(i -> HTTP.sendAsync(poll, HttpResponse.BodyHandlers.ofString()))
            .toList();
    await()
        .atMost(Running.PATIENCE)
        .until(() -> server.process().children().count() >= waiting.size());

    send("POST", "/sessions/w/cancel", "");

    assertThat(waiting).allSatisfy(reply -> assertThat(reply.join().body()).contains("cancelled"));
  }

  private static void assertProblem(HttpResponse<String> reply, int status, String code)
      throws IOException {
    assertThat(reply.statusCode()).isEqualTo(status);
    assertThat(reply.headers().firstValue("Content-Type")).contains("application/problem+json");
    assertThat(Json.parse(reply.body()).path("code").asText()).isEqualTo(code);
  }

  private static HttpRequest.Builder request(String method, String path, String body) {
    return HttpRequest.newBuilder(URI.create(url + path))
        .header("Authorization", authorization)
        .method(method, HttpRequest.BodyPublishers.ofString(body));
  }

  private static HttpResponse<String> send(String method, String path, String body)
      throws Exception {
    return send(request(method, path, body));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
