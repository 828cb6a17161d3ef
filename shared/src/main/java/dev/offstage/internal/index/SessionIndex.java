package dev.offstage.internal.index;

import dev.offstage.internal.util.Deadline;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Maps a session id to a sandbox id, and holds nothing else. Every method may run twice. */
public interface SessionIndex {
  /**
   * One session of a list.
   *
   * @param sandboxId null if the entry is damaged
   * @param createdAt known only to an index that learns it without storing it
   */
  record Entry(String sessionId, @Nullable String sandboxId, @Nullable Instant createdAt) {
    /** The cursor that carries on after this entry, even once it has been removed. */
    public String cursor() {
      return IndexCursor.after(sessionId);
    }
  }

  /** Some sessions, and a cursor if there are more. */
  record Page(List<Entry> entries, @Nullable String cursor) {
    /** {@code found} has one entry more than the limit if there is a next page. */
    static Page of(List<Entry> found, int limit) {
      return found.size() > limit
          ? new Page(List.copyOf(found.subList(0, limit)), found.get(limit - 1).cursor())
          : new Page(List.copyOf(found), null);
    }
  }

  /** The next sessions. One that exists from the first page to the last is listed exactly once. */
  Page list(@Nullable String cursor, int limit, Deadline deadline);

  /** The session's sandbox, as of every write that has finished. */
  Optional<String> find(String sessionId, Deadline deadline);

  /** Records the pair unless the session has a sandbox, and returns the one that it now has. */
  String putIfAbsent(String sessionId, String sandboxId, Deadline deadline);

  /** Forgets the session, unless it has since been made again in another sandbox. */
  void remove(String sessionId, String sandboxId, Deadline deadline);
}
