package dev.offstage.functions.internal.runtime;

import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.index.DynamoDbIndex;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.service.NewTurn;
import dev.offstage.internal.service.SessionService;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Debug;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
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
import java.util.function.Function;
import java.util.stream.Stream;
import org.crac.Context;
import org.crac.Core;
import org.crac.Resource;

/**
 * Does a first call's slow work before SnapStart takes its snapshot: loading classes, building
 * clients, and a TLS handshake with each service. It only reads, and no failure in it matters.
 */
public final class Priming implements Resource {
  private static final Duration STEP_LIMIT = Duration.ofSeconds(10);

  /** A first poll makes four handshakes. One loads their code; it takes more to get it compiled. */
  public static final int LOOK_UPS = 20;

  /** CRaC holds its resources weakly. */
  private static final List<Priming> REGISTERED = new CopyOnWriteArrayList<>();

  private interface Step {
    void run(Deadline deadline) throws IOException;
  }

  private final Deployment deployment;
  private final Function<Deployment, RequestStreamHandler> pollHandler;

  public Priming(Deployment deployment, Function<Deployment, RequestStreamHandler> pollHandler) {
    this.pollHandler = pollHandler;
    this.deployment = deployment;
  }

  public static void register(
      Deployment deployment, Function<Deployment, RequestStreamHandler> pollHandler) {
    Priming priming = new Priming(deployment, pollHandler);
    REGISTERED.add(priming);
    Core.getGlobalContext().register(priming);
  }

  @Override
  public void beforeCheckpoint(Context<? extends Resource> context) {
    String nobody = "priming-" + Ids.random();
    attempt(
        "index",
        deadline -> {
          repeated(left -> deployment.service().status(nobody, null, left)).run(deadline);
          loadIndexClient(nobody, deadline);
        });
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

  /** A look-up goes without the SDK's client, which writes and lists need. */
  private void loadIndexClient(String nobody, Deadline deadline) {
    Environment environment = deployment.environment();
    environment
        .get("OFFSTAGE_TABLE")
        .ifPresent(table -> DynamoDbIndex.connect(environment, table).find(nobody, deadline));
  }

  private void dropWhatGoesStale() {
    Http.dropConnections();
    deployment.forgetKeys();
  }

  /** A poll's later half needs a turn to read, so a mock turn is run in a scratch folder. */
  public void rehearsePoll(Deadline deadline) throws IOException {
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

  private void runAndPollATurn(Deployment scratch, Deadline deadline) throws IOException {
    SessionService service = scratch.service();
    try {
      NewTurn turn = new NewTurn("one two", TurnOptions.builder().build(), List.of());
      service.create("mock", SessionOptions.builder().sessionId("s").build(), null, turn, deadline);
      service.poll("s", PollOptions.builder().waitFor(Duration.ofSeconds(2)).build(), deadline);
      byte[] event = Json.bytes(Json.object().put("routeKey", "GET /sessions/s/events"));
      pollHandler
          .apply(scratch)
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
