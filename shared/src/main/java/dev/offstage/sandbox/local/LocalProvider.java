package dev.offstage.sandbox.local;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.Deadline;
import dev.offstage.internal.Environment;
import dev.offstage.internal.Ids;
import dev.offstage.internal.Text;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.SandboxProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** Sandboxes as folders under {@code OFFSTAGE_HOME}. Not API: it may change in any release. */
public final class LocalProvider implements SandboxProvider {
  private final Environment environment;

  public LocalProvider(Environment environment) {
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
      throw LocalSandbox.failure("make", folder(id).toString(), e);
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
    return new LocalSandbox(folder(sandboxId), folder(sandboxId), environment);
  }

  @Override
  public void delete(String sandboxId, Deadline deadline) {
    try {
      Folders.delete(folder(sandboxId));
    } catch (IOException e) {
      throw LocalSandbox.failure("delete", folder(sandboxId).toString(), e);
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
