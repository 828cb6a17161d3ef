package dev.offstage.internal.backend.local;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** Sandboxes as folders under {@code OFFSTAGE_HOME}. */
public final class LocalBackend implements Backend {
  private final Environment environment;

  public LocalBackend(Environment environment) {
    this.environment = environment;
  }

  @Override
  public boolean isolated() {
    return false;
  }

  @Override
  public String create(String sessionId, Duration awake, Deadline deadline) {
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
    return "local-" + Text.fingerprint(sessionId).substring(0, 16);
  }

  private Path folder(String id) {
    return environment.offstageHome().resolve("sandboxes").resolve(Ids.require("sandboxId", id));
  }
}
