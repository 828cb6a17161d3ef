package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.SandboxFacts;
import dev.offstage.internal.backend.daytona.Attempt.Failed;
import dev.offstage.internal.backend.daytona.Attempt.Ok;
import dev.offstage.internal.backend.local.LocalBackend;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Debug;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * One deployment's sandboxes on Daytona. A sandbox is named after the deployment and its session,
 * and Daytona keeps names unique, so a repeated create finds the first one's sandbox.
 */
public final class DaytonaBackend implements Backend {
  private static final String NAME_PREFIX = "offstage-";

  /** A list is of use without these facts, so it does not wait long for them. */
  private static final Duration DESCRIBE_LIMIT = Duration.ofSeconds(8);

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
    this.api =
        new DaytonaApi(environment.get("DAYTONA_API_URL").orElse(DaytonaApi.HOSTED_URL), transport);
  }

  @Override
  public boolean isolated() {
    return true;
  }

  @Override
  public String create(String sessionId, String provider, Duration awake, Deadline deadline) {
    Map<String, String> labels = new HashMap<>(Map.of(SandboxInfo.SESSION_LABEL, sessionId));
    if (!provider.isEmpty()) {
      labels.put(SandboxInfo.PROVIDER_LABEL, provider);
    }
    ObjectNode request = NewSandbox.request(environment, nameFor(sessionId), labels, awake);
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
        Optional<SandboxInfo> existing =
            failure.certain()
                ? api.find(nameFor(sessionId), deadline)
                : api.glance(nameFor(sessionId), deadline);
        if (existing.isPresent() && existing.get().phase() != SandboxInfo.Phase.GONE) {
          return adopt(existing.get(), sessionId, deadline);
        }
      }
      if (failure.certain() && failure.status() != 409) {
        throw failure.rejected("create a sandbox");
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

  @Override
  public boolean recognizes(String sandboxId) {
    return !sandboxId.startsWith(LocalBackend.ID_PREFIX);
  }

  @Override
  public boolean isGone(String sandboxId, Deadline deadline) {
    return api.find(sandboxId, deadline).isEmpty();
  }

  /** Reads the list of our sandboxes, 200 to a request, and asks singly for any that it lacks. */
  @Override
  public Map<String, SandboxFacts> describe(Set<String> sandboxIds, Deadline deadline) {
    Deadline limit = deadline.within(DESCRIBE_LIMIT);
    Map<String, SandboxFacts> facts = new HashMap<>();
    try {
      String cursor = null;
      for (boolean more = true; more && facts.size() < sandboxIds.size(); more = cursor != null) {
        SandboxInfo.Page page =
            api.list("name", NAME_PREFIX, cursor, limit).orElseThrow("list sandboxes");
        page.items().stream()
            .filter(info -> sandboxIds.contains(info.id()))
            .forEach(info -> facts.put(info.id(), info.facts()));
        cursor = page.cursor();
      }
      for (String id : sandboxIds) {
        facts.computeIfAbsent(
            id,
            unlisted ->
                api.glance(id, limit).map(SandboxInfo::facts).orElse(SandboxFacts.DESTROYED));
      }
    } catch (OffstageException e) {
      Debug.log("daytona.describe", "after", e.code());
    }
    return facts;
  }

  public boolean hasSnapshot(String name, Deadline deadline) {
    return !api.findSnapshot(name, deadline).isMissingNode();
  }

  /**
   * The rights that sessions need and the key lacks, as far as Daytona tells.
   *
   * @throws OffstageException if the key is not accepted, or Daytona cannot be reached
   */
  public List<String> missingRights(Deadline deadline) {
    api.glance(NAME_PREFIX + "none", deadline);
    if (!(api.currentKey(deadline) instanceof Ok<JsonNode> key)
        || key.value().path("permissions").isEmpty()) {
      return List.of();
    }
    List<String> missing = new ArrayList<>(List.of("write:sandboxes", "delete:sandboxes"));
    key.value().path("permissions").forEach(right -> missing.remove(right.asText()));
    return missing;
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
    return NAME_PREFIX + Text.fingerprint(deploymentId + "\n" + sessionId);
  }
}
