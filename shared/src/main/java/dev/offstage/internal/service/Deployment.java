package dev.offstage.internal.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.aws.Aws;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.catalog.Backends;
import dev.offstage.internal.backend.daytona.NewSandbox;
import dev.offstage.internal.builtin.worker.Assignment;
import dev.offstage.internal.builtin.worker.Dispatcher;
import dev.offstage.internal.builtin.worker.WorkerProcesses;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.index.FileIndex;
import dev.offstage.internal.index.QuickReadIndex;
import dev.offstage.internal.index.SessionIndex;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns settings into a {@link SessionService}. Nothing is read or built before the first call, so
 * a bad setting is an error that the caller sees, and not a function that cannot start.
 */
public final class Deployment {
  private static final String DAYTONA_KEY = "DAYTONA_API_KEY";
  private static final String WORKER = "OFFSTAGE_WORKER";
  private static final Duration SECRET_LIFETIME = Duration.ofMinutes(1);
  private static final Duration KEY_FETCH_LIMIT = Duration.ofSeconds(3);

  private final Environment environment;
  private final CachedSecret secret;
  private final Runnable onSandboxRequest;
  private @Nullable Backend sandboxes;
  private @Nullable SessionService service;

  public Deployment(Environment environment) {
    this(environment, () -> {});
  }

  /** Runs {@code onSandboxRequest} on the calling thread before each request to a back end. */
  public Deployment(Environment environment, Runnable onSandboxRequest) {
    this.onSandboxRequest = onSandboxRequest;
    this.environment = environment;
    this.secret =
        new CachedSecret(
            this::fetchSecret,
            SECRET_LIFETIME,
            name -> NewSandbox.secrets(environment).containsKey(name));
  }

  /** Throws {@link OffstageException} if the settings cannot work. */
  public synchronized SessionService service() {
    if (service == null) {
      Secrets secrets = new Secrets(secret, list("OFFSTAGE_SHAREABLE"), list("OFFSTAGE_GIT_HOSTS"));
      Backend backend = sandboxes();
      service = new SessionService(index(), backend, secrets, workers());
    }
    return service;
  }

  public IndexSweep sweep() {
    return new IndexSweep(index(), sandboxes());
  }

  public synchronized Backend sandboxes() {
    if (sandboxes == null) {
      Backends backend = Backends.chosenIn(environment);
      if (insideLambda()) {
        requireLasting(backend);
      }
      sandboxes =
          backend.open(
              environment, this::daytonaKey, () -> DeploymentId.of(environment), onSandboxRequest);
    }
    return sandboxes;
  }

  /** Drops the keys that a snapshot must not hold, and that a restored process must fetch anew. */
  public void forgetKeys() {
    secret.forget();
    new Aws(environment).renewCredentials();
  }

  public Environment environment() {
    return environment;
  }

  /** A setting that may be kept in the secret. The environment's own value comes first. */
  public Optional<String> key(String name) {
    return environment
        .get(name)
        .or(
            () ->
                Optional.ofNullable(
                    secret.holdingAnyOf(List.of(name), Deadline.after(KEY_FETCH_LIMIT)).get(name)));
  }

  /** Starts workers of the built-in agent: the worker function, or else processes here. */
  public Dispatcher workers() {
    if (environment.get(WORKER).isPresent()) {
      return (turn, deadline) -> invokeWorker(turn.toJson(), deadline);
    }
    return insideLambda() ? new NoWorkers() : new WorkerProcesses(environment, this::key);
  }

  /** Queues an event for the worker function. */
  public void invokeWorker(JsonNode event, Deadline deadline) {
    String function =
        environment
            .get(WORKER)
            .orElseThrow(
                () -> badSetting("There is no worker function. Set OFFSTAGE_WORKER to it."));
    new Aws(environment).invokeAsync(function, Json.bytes(event), deadline);
  }

  private static final class NoWorkers implements Dispatcher {
    @Override
    public void checkSupported() {
      throw badSetting(
          "Inside Lambda, the builtin agent needs a worker function. Set OFFSTAGE_WORKER to it.");
    }

    @Override
    public void dispatch(Assignment assignment, Deadline deadline) {
      checkSupported();
    }
  }

  private void requireLasting(Backends backend) {
    if (backend == Backends.LOCAL) {
      throw badSetting(
          "A local sandbox cannot be used inside Lambda or sam local, where a turn would die with"
              + " the call. Set OFFSTAGE_SANDBOX=daytona, or use `offstage invoke`.");
    }
    if (environment.get("OFFSTAGE_TABLE").isEmpty()) {
      throw badSetting(
          "Inside Lambda, files do not last from one call to the next. Set OFFSTAGE_TABLE to a"
              + " DynamoDB table whose hash key is sessionId.");
    }
  }

  private SessionIndex index() {
    Optional<String> table = environment.get("OFFSTAGE_TABLE");
    return table.isPresent()
        ? new QuickReadIndex(environment, table.get(), this::fetchDaytonaKeyAhead)
        : new FileIndex(environment.offstageHome().resolve("index"));
  }

  /**
   * Nearly every look-up is followed by a request that needs this key, and which reports any
   * failure.
   */
  private CompletableFuture<?> fetchDaytonaKeyAhead() {
    if (!secret.isStale()
        || environment.get("OFFSTAGE_SECRET").isEmpty()
        || environment.get(DAYTONA_KEY).isPresent()
        || !sandboxes().isolated()) {
      return CompletableFuture.completedFuture(null);
    }
    return CompletableFuture.runAsync(
            () -> {
              // A new process loads TLS here, while the look-up loads the signer.
              Http.client();
              secret.apply(Deadline.after(KEY_FETCH_LIMIT));
            })
        .exceptionally(failure -> null);
  }

  private String daytonaKey() {
    return key(DAYTONA_KEY)
        .orElseThrow(
            () ->
                new OffstageException(
                    ErrorCode.UPSTREAM_REJECTED,
                    "There is no Daytona key. Set DAYTONA_API_KEY, or add it to the secret that"
                        + " OFFSTAGE_SECRET names."));
  }

  private String fetchSecret(Deadline deadline) {
    Optional<String> id = environment.get("OFFSTAGE_SECRET");
    return id.isPresent() ? new Aws(environment).secretString(id.get(), deadline) : "{}";
  }

  private boolean insideLambda() {
    return Stream.of("AWS_LAMBDA_FUNCTION_NAME", "AWS_LAMBDA_RUNTIME_API", "AWS_SAM_LOCAL")
        .anyMatch(name -> environment.get(name).isPresent());
  }

  private Set<String> list(String name) {
    return Stream.of(environment.get(name).orElse("").split(",", -1))
        .map(String::strip)
        .filter(entry -> !entry.isEmpty())
        .collect(Collectors.toUnmodifiableSet());
  }

  private static OffstageException badSetting(String detail) {
    return new OffstageException(ErrorCode.UNSUPPORTED, detail);
  }
}
