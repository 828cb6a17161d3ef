package dev.offstage.internal.index;

import dev.offstage.internal.util.Deadline;
import java.util.Optional;

/** Maps a session id to a sandbox id, and holds nothing else. Every method may run twice. */
public interface SessionIndex {
  /** The session's sandbox, as of every write that has finished. */
  Optional<String> find(String sessionId, Deadline deadline);

  /** Records the pair unless the session has a sandbox, and returns the one that it now has. */
  String putIfAbsent(String sessionId, String sandboxId, Deadline deadline);

  /** Forgets the session, unless it has since been made again in another sandbox. */
  void remove(String sessionId, String sandboxId, Deadline deadline);
}
