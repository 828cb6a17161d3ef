package dev.offstage.internal.service;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.index.SessionIndex;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Removes the index entries whose sandbox is gone for certain. It never deletes or wakes one. */
public final class IndexSweep {
  private static final int PAGE = 200;
  private static final Duration LOOK_LIMIT = Duration.ofSeconds(10);
  private static final Duration TIME_TO_HAND_OVER = Duration.ofSeconds(30);

  /**
   * What one call did.
   *
   * @param unsure how many could not be looked up, and wait for the next sweep
   * @param cursor where to carry on, if time ran out
   */
  public record Result(int checked, int removed, int unsure, @Nullable String cursor) {}

  private final SessionIndex index;
  private final Backend sandboxes;

  IndexSweep(SessionIndex index, Backend sandboxes) {
    this.index = index;
    this.sandboxes = sandboxes;
  }

  /** Checks at least one entry however short the time, so that a chain of calls always ends. */
  public Result run(@Nullable String from, Deadline deadline) {
    Duration half = deadline.remaining().dividedBy(2);
    Deadline stopAt =
        deadline.less(half.compareTo(TIME_TO_HAND_OVER) < 0 ? half : TIME_TO_HAND_OVER);
    int checked = 0;
    int removed = 0;
    int unsure = 0;
    String cursor = from;
    do {
      SessionIndex.Page page = index.list(cursor, PAGE, Deadline.after(LOOK_LIMIT));
      for (SessionIndex.Entry entry : page.entries()) {
        if (checked > 0 && stopAt.passed()) {
          return new Result(checked, removed, unsure, cursor);
        }
        try {
          removed += removeIfGone(entry) ? 1 : 0;
        } catch (OffstageException e) {
          if (!e.code().retryable()) {
            throw e; // A bad key, say, which would fail every other entry too.
          }
          unsure++;
        }
        checked++;
        cursor = entry.cursor();
      }
      cursor = page.cursor();
    } while (cursor != null);
    return new Result(checked, removed, unsure, null);
  }

  private boolean removeIfGone(SessionIndex.Entry entry) {
    String sandboxId = entry.sandboxId();
    Deadline deadline = Deadline.after(LOOK_LIMIT);
    if (sandboxId == null
        || !Ids.isValid(sandboxId)
        || !sandboxes.recognizes(sandboxId)
        || !sandboxes.isGone(sandboxId, deadline)) {
      return false;
    }
    index.remove(entry.sessionId(), sandboxId, deadline);
    return true;
  }
}
