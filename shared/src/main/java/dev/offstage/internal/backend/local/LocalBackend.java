package dev.offstage.internal.backend.local;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.SandboxFacts;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Sandboxes as folders under {@code OFFSTAGE_HOME}. */
public final class LocalBackend implements Backend {
  /** No other back end's ids start with this. */
  public static final String ID_PREFIX = "local-";

  private final Environment environment;

  public LocalBackend(Environment environment) {
    this.environment = environment;
  }

  @Override
  public boolean isolated() {
    return false;
  }

  @Override
  public String create(String sessionId, String provider, Duration awake, Deadline deadline) {
    for (String setting : List.of("OFFSTAGE_ALLOW_DOMAINS", "OFFSTAGE_DAYTONA_SECRETS")) {
      if (environment.get(setting).isPresent()) {
        throw new OffstageException(
            ErrorCode.UNSUPPORTED,
            "A local sandbox cannot enforce "
                + setting
                + ". Unset it, or set OFFSTAGE_SANDBOX=daytona.");
      }
    }
    String id = idFor(sessionId);
    try {
      Folders.createPrivate(folder(id));
    } catch (IOException e) {
      throw FolderSandbox.failure("make", folder(id).toString(), e);
    }
    return id;
  }

  @Override
  public Optional<String> findOwnedBy(String sessionId, Deadline deadline) {
    return Optional.of(idFor(sessionId)).filter(id -> Files.isDirectory(folder(id)));
  }

  @Override
  public String resolve(String sandboxId, Deadline deadline) {
    if (!Files.isDirectory(folder(sandboxId))) {
      throw new OffstageException(
          ErrorCode.SANDBOX_GONE,
          "There is no local sandbox " + sandboxId + ". Leave sandboxId out to get a new one.");
    }
    return sandboxId;
  }

  @Override
  public boolean recognizes(String sandboxId) {
    return sandboxId.startsWith(ID_PREFIX)
        || (Ids.isValid(sandboxId) && Files.isDirectory(folder(sandboxId)));
  }

  @Override
  public boolean isGone(String sandboxId, Deadline deadline) {
    return Files.notExists(folder(sandboxId));
  }

  @Override
  public Map<String, SandboxFacts> describe(Set<String> sandboxIds, Deadline deadline) {
    Map<String, SandboxFacts> facts = new HashMap<>();
    for (String id : sandboxIds) {
      facts.put(id, isGone(id, deadline) ? SandboxFacts.DESTROYED : SandboxFacts.STARTED);
    }
    return facts;
  }

  @Override
  public Sandbox attach(String sandboxId, Deadline deadline) {
    return new FolderSandbox(folder(sandboxId), folder(sandboxId), environment);
  }

  @Override
  public void delete(String sandboxId, Deadline deadline) {
    try {
      Folders.delete(folder(sandboxId));
    } catch (IOException e) {
      throw FolderSandbox.failure("delete", folder(sandboxId).toString(), e);
    }
  }

  /** A hash keeps paths short, and ids that differ only in case apart on macOS. */
  private static String idFor(String sessionId) {
    return ID_PREFIX + Text.fingerprint(sessionId).substring(0, 16);
  }

  private Path folder(String id) {
    return environment.offstageHome().resolve("sandboxes").resolve(Ids.require("sandboxId", id));
  }
}
