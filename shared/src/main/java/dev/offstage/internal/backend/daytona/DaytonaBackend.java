package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.daytona.Attempt.Failed;
import dev.offstage.internal.backend.daytona.Attempt.Ok;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One deployment's sandboxes on Daytona. A sandbox is named after the deployment and its session,
 * and Daytona keeps names unique, so a repeated create finds the first one's sandbox.
 */
public final class DaytonaBackend implements Backend {
  private static final String DEFAULT_URL = "https://app.daytona.io/api";
  private static final Duration DELETE_WHEN_STOPPED_FOR = Duration.ofDays(7);

  /** Daytona may hold a create for 30 s, but the id can be had by name long before. */
  private static final Duration CREATE_SHARE = Duration.ofSeconds(10);

  private final Environment environment;
  private final String deploymentId;
  private final Transport transport;
  private final DaytonaApi api;

  /** Does no I/O. {@code apiKey} is asked before each request, so it should cache. */
  public DaytonaBackend(Environment environment, Supplier<String> apiKey, String deploymentId) {
    this(environment, apiKey, deploymentId, () -> {});
  }

  /** Runs {@code onRequest} on the calling thread before every request, retries included. */
  public DaytonaBackend(
      Environment environment, Supplier<String> apiKey, String deploymentId, Runnable onRequest) {
    this.environment = environment;
    this.deploymentId = deploymentId;
    this.transport = new Transport(apiKey, onRequest);
    this.api = new DaytonaApi(environment.get("DAYTONA_API_URL").orElse(DEFAULT_URL), transport);
  }

  @Override
  public boolean isolated() {
    return true;
  }

  @Override
  public String create(String sessionId, Duration awake, Deadline deadline) {
    ObjectNode request = createRequest(sessionId, awake);
    Backoff backoff = new Backoff(deadline.within(DaytonaApi.RETRY_FOR));
    while (true) {
      Attempt<SandboxInfo> answer =
          api.create(request, Lifecycle.halfOf(deadline).within(CREATE_SHARE));
      if (answer instanceof Ok<SandboxInfo> ok) {
        return adopt(ok.value(), sessionId, deadline);
      }
      Failed<?> failure = (Failed<?>) answer;
      // Quota is checked before the name, so a duplicate can be a 400 as well as a 409.
      if (failure.ambiguous() || failure.status() == 400 || failure.status() == 409) {
        Optional<SandboxInfo> existing = api.find(nameFor(sessionId), deadline);
        if (existing.isPresent()) {
          return adopt(existing.get(), sessionId, deadline);
        }
      }
      if (!failure.passing() && failure.status() != 409) {
        throw failure.toException("create a sandbox");
      } else if (!DaytonaApi.pauseAfter(failure, backoff)) {
        throw failure.unavailable("create a sandbox");
      }
    }
  }

  @Override
  public Optional<String> findOwnedBy(String sessionId, Deadline deadline) {
    String name = nameFor(sessionId);
    return api.find(name, deadline)
        .filter(info -> info.belongsTo(name, sessionId))
        .map(SandboxInfo::id);
  }

  /** Takes a name too, and gives the id, which alone the toolbox accepts. */
  @Override
  public String resolve(String sandboxId, Deadline deadline) {
    return api.find(sandboxId, deadline)
        .map(SandboxInfo::id)
        .orElseThrow(
            () ->
                new OffstageException(
                    ErrorCode.SANDBOX_GONE,
                    "Daytona has no sandbox " + sandboxId + ". Check the id, or make a new one."));
  }

  @Override
  public ToolboxSandbox attach(String sandboxId, Deadline deadline) {
    return new ToolboxSandbox(api, transport, sandboxId, deadline);
  }

  @Override
  public void delete(String sandboxId, Deadline deadline) {
    new Lifecycle(api, sandboxId, deadline).delete();
  }

  /** No variables: Daytona would store them, show them to any reader, and skip its warm pool. */
  private ObjectNode createRequest(String sessionId, Duration awake) {
    ObjectNode request =
        Json.object()
            .put("name", nameFor(sessionId))
            .put("autoStopInterval", Lifecycle.autoStopMinutes(awake))
            .put("autoDeleteInterval", DELETE_WHEN_STOPPED_FOR.toMinutes());
    request.putObject("labels").put(SandboxInfo.SESSION_LABEL, sessionId);
    environment.get("OFFSTAGE_SNAPSHOT").ifPresent(name -> request.put("snapshot", name));
    environment.get("DAYTONA_TARGET").ifPresent(region -> request.put("target", region));
    return request;
  }

  private String adopt(SandboxInfo info, String sessionId, Deadline deadline) {
    if (!info.belongsTo(nameFor(sessionId), sessionId)) {
      throw new OffstageException(
          ErrorCode.CONFLICT,
          "Sandbox " + info.id() + " has this session's name but not its label. Use another id.");
    }
    if (info.phase() == SandboxInfo.Phase.FAILED) {
      // It would keep the name, and with it fail every repeat.
      delete(info.id(), deadline);
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "The sandbox failed to start (" + info.errorReason() + ") and was deleted.");
    }
    return info.id();
  }

  /** A hash, because Daytona refuses some names and a deployment's id may be any text. */
  private String nameFor(String sessionId) {
    return "offstage-" + Text.fingerprint(deploymentId + "\n" + sessionId);
  }
}
