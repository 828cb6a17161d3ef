package dev.offstage.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Shell;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs either function in a new JVM that has only its own jar, to fetch 1 KB of news over TLS.
 * Offstage is set up as the template does it, so it opens four connections (DynamoDB, Secrets
 * Manager, Daytona's API and its toolbox) to the conventional function's two.
 */
final class ColdStarts implements AutoCloseable {
  /** From the start of the JVM, or from the restore, to the answer. */
  record Cost(double wallMillis, double cpuMillis, double residentMegabytes) {}

  private final Tls tls;
  private final LoopbackServer api;
  private final Path launchers;
  private final Map<String, String> environment;
  private final String pollEvent;
  private final String conventionalEvent;

  ColdStarts(Rig rig) throws Exception {
    LiveTurn turn = rig.liveTurn(100_000);
    turn.addNews();
    tls = new Tls(rig.folder);
    launchers = rig.copyOf(Conventional.class, FirstPoll.class, Invocation.class);

    // The stand-in's own API would name the toolbox's plain URL.
    ObjectNode sandbox = rig.daytona.sandbox(turn.sandboxId()).describe();
    String toolbox = tls.inFrontOf(sandbox.path("toolboxProxyUrl").asText());
    tls.warmUp(toolbox, rig.size(300, 0));
    String described = Json.text(sandbox.put("toolboxProxyUrl", toolbox));
    api =
        LoopbackServer.start(
            FakeDaytona.API,
            rig.traffic,
            request ->
                request.path().endsWith(turn.sandboxId())
                    ? Reply.json(200, described)
                    : Reply.json(404, "{\"statusCode\":404,\"message\":\"Sandbox not found\"}"));

    rig.aws.putSecret("keys", Json.text(Json.object().put("DAYTONA_API_KEY", FakeDaytona.API_KEY)));
    environment = rig.settings();
    environment.put("AWS_ENDPOINT_URL", tls.inFrontOf(rig.aws.url()));
    environment.put("AWS_ENDPOINT_URL_SECRETS_MANAGER", tls.inFrontOf(rig.aws.url()));
    environment.put("DAYTONA_API_URL", tls.inFrontOf(api.url() + "/api"));
    environment.put("OFFSTAGE_SECRET", "keys");

    pollEvent = Json.text(Functions.pollEvent(turn.page(), 0));
    String tail = "tail -c " + LiveTurn.NEWS_BYTES + " " + Shell.quote(turn.log().toString());
    conventionalEvent =
        Json.text(Functions.sessionOf(turn.page()).put("toolbox", toolbox).put("command", tail));
  }

  Cost conventional() throws IOException, URISyntaxException {
    long began = System.nanoTime();
    Path jar = Build.today().root().resolve("testkit/bench/target/conventional.jar");
    try (Jvm jvm = start(jar, environment, Conventional.class, conventionalEvent)) {
      return costOfAnswer(jvm, began, 0);
    }
  }

  Cost cold() throws IOException, URISyntaxException {
    long began = System.nanoTime();
    try (Jvm jvm =
        start(Build.today().functionPackage(), withoutKey(), FirstPoll.class, pollEvent)) {
      return costOfAnswer(jvm, began, 0);
    }
  }

  Cost primed() throws IOException, URISyntaxException {
    try (Jvm jvm =
        start(
            Build.today().functionPackage(), withoutKey(), FirstPoll.class, pollEvent, "primed")) {
      jvm.receive();
      double cpuBefore = Machine.cpuMillis(jvm.pid());
      long began = System.nanoTime();
      jvm.send("");
      return costOfAnswer(jvm, began, cpuBefore);
    }
  }

  private static Cost costOfAnswer(Jvm jvm, long began, double cpuBefore) throws IOException {
    String answer = jvm.receive();
    Cost cost =
        new Cost(
            Samples.millisSince(began),
            Machine.cpuMillis(jvm.pid()) - cpuBefore,
            Machine.megabytes(jvm.pid(), "status", "VmHWM"));
    Rig.check(answer.contains(LiveTurn.NEWS), answer);
    return cost;
  }

  private Map<String, String> withoutKey() {
    Map<String, String> variables = new HashMap<>(environment);
    variables.remove("DAYTONA_API_KEY");
    return variables;
  }

  private Jvm start(Path jar, Map<String, String> variables, Class<?> main, String... arguments)
      throws IOException {
    List<String> words = new ArrayList<>(List.of(tls.trustFlag(), "-cp"));
    words.addAll(List.of(jar + File.pathSeparator + launchers, main.getName()));
    words.addAll(List.of(arguments));
    return new Jvm(
        List.of(arguments).contains("primed") ? Jvm.SNAPSTART_FLAGS : Jvm.COLD_FLAGS,
        words,
        variables);
  }

  @Override
  public void close() throws IOException {
    api.close();
    tls.close();
  }
}
