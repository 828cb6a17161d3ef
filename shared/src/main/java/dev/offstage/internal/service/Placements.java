package dev.offstage.internal.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.catalog.Backends;
import dev.offstage.internal.index.SessionIndex;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the index and the sandboxes in step, in an order that any call can die in and be repeated.
 */
final class Placements {
  /** Where a session goes, and whether the index knew nothing of it before this call. */
  record Place(String sandboxId, boolean isNew) {}

  private final SessionIndex index;
  private final Backend sandboxes;

  Placements(SessionIndex index, Backend sandboxes) {
    this.index = index;
    this.sandboxes = sandboxes;
  }

  String sandboxOf(String sessionId, Deadline deadline) {
    return find(Ids.require("sessionId", sessionId), deadline)
        .orElseThrow(
            () ->
                new OffstageException(
                    ErrorCode.SESSION_NOT_FOUND,
                    "There is no session " + sessionId + ". Start one with a provider."));
  }

  /** The reply to a list of sessions. It reaches into no sandbox that this would keep awake. */
  ObjectNode list(@Nullable String cursor, int limit, Deadline deadline) {
    return new SessionList(index, sandboxes).page(cursor, limit, deadline);
  }

  /** The sandbox that the index gives the session, which is the first that any call proposed. */
  Place place(
      String sessionId,
      String provider,
      @Nullable String wanted,
      Duration awake,
      Deadline deadline) {
    String borrowed = wanted == null ? null : sandboxes.resolve(wanted, deadline);
    Optional<String> known = find(sessionId, deadline);
    String sandboxId =
        known.orElseGet(
            () -> {
              String proposed =
                  borrowed == null
                      ? sandboxes.create(sessionId, provider, awake, deadline)
                      : borrowed;
              return index.putIfAbsent(sessionId, proposed, deadline);
            });
    if (borrowed != null && !borrowed.equals(sandboxId)) {
      throw new OffstageException(
          ErrorCode.CONFLICT,
          "Session " + sessionId + " exists in another sandbox. Choose another sessionId.");
    }
    return new Place(sandboxId, known.isEmpty());
  }

  /**
   * Frees the id after a create that no repeat could finish. An older entry stays, even if its
   * sandbox has gone: its turn may have run, and must not run again in a new one.
   */
  void undoIfFutile(String sessionId, Place place, OffstageException failure, Deadline deadline) {
    if (place.isNew() && failure.code() == ErrorCode.SANDBOX_GONE) {
      index.remove(sessionId, place.sandboxId(), deadline);
    } else if (place.isNew() && failure.code() == ErrorCode.INVALID_REQUEST) {
      // Only the sandbox could tell that cwd is no place for a folder.
      delete(sessionId, deadline);
    }
  }

  /** The index entry goes last, so a repeat still finds whatever is left. */
  void delete(String sessionId, Deadline deadline) {
    Optional<String> indexed = find(sessionId, deadline);
    // Looked up by name: a create that died early has left a sandbox and no entry.
    Optional<String> owned = sandboxes.findOwnedBy(sessionId, deadline);
    // A local sandbox goes file by file, so its session goes first, and in one step: a poll would
    // otherwise find half of it, and write in the folder that is being removed.
    if (indexed.isPresent() && !(indexed.equals(owned) && sandboxes.isolated())) {
      ifReachable(
          () -> new Jobs(sandboxes.attach(indexed.get(), deadline), sessionId, deadline).delete());
    }
    if (owned.isPresent()) {
      if (!sandboxes.isolated()) {
        ifReachable(() -> Jobs.endAll(sandboxes.attach(owned.get(), deadline), deadline));
      }
      sandboxes.delete(owned.get(), deadline);
    }
    // A create that was still under way may have made its entry since we looked.
    indexed.or(() -> owned).ifPresent(sandboxId -> index.remove(sessionId, sandboxId, deadline));
  }

  /** To the wrong back end, a live sandbox would seem to have been deleted. */
  private Optional<String> find(String sessionId, Deadline deadline) {
    Optional<String> sandboxId = index.find(sessionId, deadline);
    if (sandboxId.isPresent() && !sandboxes.recognizes(sandboxId.get())) {
      String home = Backends.ofSandbox(sandboxId.get()).settingName();
      throw new OffstageException(
          ErrorCode.UNSUPPORTED,
          "Session "
              + sessionId
              + " is in a "
              + home
              + " sandbox. Set "
              + Backends.VARIABLE
              + "="
              + home
              + " to use it.");
    }
    return sandboxId;
  }

  /** A sandbox that is gone, or broken for good, must not keep a session from being deleted. */
  private static void ifReachable(Runnable step) {
    try {
      step.run();
    } catch (OffstageException e) {
      if (e.code().retryable()) {
        throw e;
      }
    }
  }
}
