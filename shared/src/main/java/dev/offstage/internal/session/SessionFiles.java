package dev.offstage.internal.session;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.JobQuery;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.util.Deadline;

/** One session's files, as one call reaches them. */
record SessionFiles(String id, Jobs jobs, Deadline deadline) {
  /** The most that one request reads of a log. */
  static final int MAX_WINDOW_BYTES = 4 << 20;

  SessionView read(JobQuery query) {
    return new SessionView(id, jobs.read(query));
  }

  /**
   * A query for bytes from {@code offset}, where only part of a line separates it from the cursor.
   */
  static JobQuery window(Cursor cursor, long offset, int bytes) {
    JobQuery query =
        new JobQuery(cursor.turnId()).launchedAs(cursor.launchId()).from(offset).window(bytes);
    return cursor.agentHasFinished() ? query.endingIfQuietAt(offset) : query;
  }

  /** A further look at a turn that this call has begun to read. */
  SessionView readOn(Claim turn, JobQuery query) {
    SessionView view = read(query);
    if (!view.turn(turn.turnId()).orElseThrow().launchId().equals(turn.launchId())) {
      throw new OffstageException(
          ErrorCode.TURN_NOT_FOUND, "The session was deleted and made again during this call.");
    }
    return view;
  }
}
