package dev.offstage.internal.backend;

import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.Optional;

/** Makes, finds and deletes the sandboxes of one deployment. Every method may run twice. */
public interface Backend {
  /** Whether its sandboxes are walled off, so that deleting one also ends its processes. */
  boolean isolated();

  /**
   * The id of the sandbox that belongs to this session, made if there is none. It may still be
   * coming up.
   *
   * @param awake how long it must run before an idle timer may stop it
   */
  String create(String sessionId, Duration awake, Deadline deadline);

  /** The id of the sandbox that {@link #create} made for this session, if it still exists. */
  Optional<String> findOwnedBy(String sessionId, Deadline deadline);

  /** The id of an existing sandbox that a caller named. Throws {@code sandbox_gone} if none. */
  String resolve(String sandboxId, Deadline deadline);

  /** A handle that does no I/O until it is used, and then wakes the sandbox if need be. */
  Sandbox attach(String sandboxId, Deadline deadline);

  /** Deletes a sandbox and its files. One that is already gone is no error. */
  void delete(String sandboxId, Deadline deadline);
}
