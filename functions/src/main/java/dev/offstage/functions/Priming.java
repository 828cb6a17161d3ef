package dev.offstage.functions;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.http.Http;
import dev.offstage.internal.Deadline;
import dev.offstage.internal.Debug;
import dev.offstage.internal.Environment;
import dev.offstage.internal.Ids;
import dev.offstage.internal.Json;
import dev.offstage.service.NewTurn;
import dev.offstage.service.SessionService;
import dev.offstage.session.PollOptions;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.crac.Context;
import org.crac.Core;
import org.crac.Resource;

/**
 * Does a first call's slow work before SnapStart takes its snapshot: loading classes, building
 * clients, and a TLS handshake with each service. It only reads, and no failure in it matters.
 */
final class Priming implements Resource {
  private static final Duration STEP_LIMIT = Duration.ofSeconds(10);

  /** A first poll makes four handshakes. One loads their code; it takes more to get it compiled. */
  static final int LOOK_UPS = 20;

  /** CRaC holds its resources weakly. */
  private static final List<Priming> REGISTERED = new CopyOnWriteArrayList<>();

  private interface Step {
    void run(Deadline deadline) throws IOException;
  }

  private final Deployment deployment;

  Priming(Deployment deployment) {
    this.deployment = deployment;
  }

  static void register(Deployment deployment) {
    Priming priming = new Priming(deployment);
    REGISTERED.add(priming);
    Core.getGlobalContext().register(priming);
  }

  @Override
  public void beforeCheckpoint(Context<? extends Resource> context) {
    String nobody = "priming-" + Ids.random();
    attempt("index", repeated(deadline -> deployment.service().status(nobody, null, deadline)));
    attempt(
        "sandbox",
        repeated(deadline -> deployment.sandboxes().attach(nobody, deadline).exec("true")));
    attempt("poll", this::rehearsePoll);
    dropWhatGoesStale();
  }

  @Override
  public void afterRestore(Context<? extends Resource> context) {
    dropWhatGoesStale();
  }

  private void dropWhatGoesStale() {
    Http.dropConnections();
    deployment.forgetKeys();
  }

  /** A poll's later half needs a turn to read, so a mock turn is run in a scratch folder. */
  void rehearsePoll(Deadline deadline) throws IOException {
    Path home = Files.createTempDirectory("offstage-priming");
    String path = deployment.environment().get("PATH").orElse("");
    Environment scratch = new Environment(Map.of("OFFSTAGE_HOME", home.toString(), "PATH", path));
    try {
      runAndPollATurn(new Deployment(scratch), deadline);
    } finally {
      try (Stream<Path> files = Files.walk(home)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static void runAndPollATurn(Deployment scratch, Deadline deadline) throws IOException {
    SessionService service = scratch.service();
    try {
      NewTurn turn = new NewTurn("one two", TurnOptions.builder().build(), List.of());
      service.create("mock", SessionOptions.builder().sessionId("s").build(), null, turn, deadline);
      service.poll("s", PollOptions.builder().waitFor(Duration.ofSeconds(2)).build(), deadline);
      byte[] event = Json.bytes(Json.object().put("routeKey", "GET /sessions/s/events"));
      new PollHandler(scratch)
          .handleRequest(new ByteArrayInputStream(event), OutputStream.nullOutputStream(), null);
    } finally {
      service.delete("s", Deadline.after(STEP_LIMIT));
    }
  }

  /** Repeats a look-up on new connections, for as long as it duly finds nothing. */
  private static Step repeated(Step lookUp) {
    return deadline -> {
      for (int round = 0; round < LOOK_UPS && !deadline.passed(); round++) {
        Http.dropConnections();
        try {
          lookUp.run(deadline);
        } catch (OffstageException e) {
          if (e.code() != ErrorCode.SESSION_NOT_FOUND && e.code() != ErrorCode.SANDBOX_GONE) {
            throw e;
          }
        }
      }
    };
  }

  private static void attempt(String name, Step step) {
    String outcome = "ok";
    try {
      step.run(Deadline.after(STEP_LIMIT));
    } catch (OffstageException e) {
      outcome = e.code().wireName();
    } catch (IOException | RuntimeException | LinkageError e) {
      outcome = e.getClass().getName();
    }
    Debug.log("priming", "step", name, "outcome", outcome);
  }
}
