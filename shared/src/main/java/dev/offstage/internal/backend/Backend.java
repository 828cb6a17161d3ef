package dev.offstage.internal.backend;

import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Makes, finds and deletes the sandboxes of one deployment. Every method may run twice. */
public interface Backend {
  /** Whether its sandboxes are walled off, so that deleting one also ends its processes. */
  boolean isolated();

  /**
   * The id of the sandbox that belongs to this session, made if there is none. It may still be
   * coming up.
   *
   * @param provider the session's agent, for {@link #describe}
   * @param awake how long it must run before an idle timer may stop it
   */
  String create(String sessionId, String provider, Duration awake, Deadline deadline);

  /** The same, where no agent is known. */
  default String create(String sessionId, Duration awake, Deadline deadline) {
    return create(sessionId, "", awake, deadline);
  }

  /** The id of the sandbox that {@link #create} made for this session, if it still exists. */
  Optional<String> findOwnedBy(String sessionId, Deadline deadline);

  /** The id of an existing sandbox that a caller named. Throws {@code sandbox_gone} if none. */
  String resolve(String sandboxId, Deadline deadline);

  /** A handle that does no I/O until it is used, and then wakes the sandbox if need be. */
  Sandbox attach(String sandboxId, Deadline deadline);

  /** Whether the id is of this back end's kind. One index may hold sessions of several. */
  boolean recognizes(String sandboxId);

  /** Whether it is certain that the sandbox has been deleted. Throws if it cannot be told. */
  boolean isGone(String sandboxId, Deadline deadline);

  /** What can be learnt of these sandboxes in time, by id, without waking any or keeping it up. */
  Map<String, SandboxFacts> describe(Set<String> sandboxIds, Deadline deadline);

  /** Deletes a sandbox and its files. One that is already gone is no error. */
  void delete(String sandboxId, Deadline deadline);
}
