package dev.offstage.internal.git;

import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.Changes;
import dev.offstage.tool.Diff;
import java.time.Duration;
import java.util.List;

/** The released form of a session's changes. */
public final class Diffs {
  private Diffs() {}

  public static Diff read(
      Sandbox sandbox, String cwd, String baselineFolder, int maxBytes, Duration timeout) {
    String session = baselineFolder.replaceFirst("baseline$", ".");
    Changes changes =
        new SessionGit(sandbox, session, cwd, Deadline.after(timeout), Mask.NONE)
            .changes(List.of(), maxBytes);
    return new Diff(changes.diff(), changes.truncated());
  }
}
