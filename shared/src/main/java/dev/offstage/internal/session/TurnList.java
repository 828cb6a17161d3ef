package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.JobView;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One page of a session's turns. One request brings every short log; a long one, or a turn that is
 * still running, takes more, and the page ends early if the call's time is running out.
 */
final class TurnList {
  private static final int PAGE_LOG_BYTES = 3 * Checks.MIB;
  private static final Duration TIME_FOR_A_TURN = Duration.ofSeconds(8);

  /** A version, and the number of the page's first turn. */
  private static final Pattern CURSOR = Pattern.compile("1-([1-9][0-9]{0,8})");

  private final SessionFiles files;

  TurnList(SessionFiles files) {
    this.files = files;
  }

  ObjectNode page(@Nullable String cursor, int limit) {
    long next = cursor == null ? 1 : firstOf(cursor);
    ObjectNode page = Json.object();
    ArrayNode turns = page.putArray("turns");
    long total = 0;
    Summarizer summarizer = new Summarizer(files);
    for (JobView job : files.jobs().list(next, limit, PAGE_LOG_BYTES / limit)) {
      Claim turn = job.claim();
      if (turn == null) {
        SessionView.requireSession(files.id(), job);
        break;
      }
      total = job.claimCount();
      if (!turns.isEmpty() && !files.deadline().allows(TIME_FOR_A_TURN)) {
        break;
      }
      // Only a look of its own can tell whether a turn with no exit record still runs.
      SessionView view =
          job.exit() == null
              ? files.read(Summarizer.firstWindow(turn.turnId()).withAbout())
              : new SessionView(files.id(), job);
      turns.add(summarizer.summarize(view, turn.turnId()).toEntry());
      next++;
    }
    return next <= total ? page.put("cursor", "1-" + next) : page;
  }

  private static long firstOf(String cursor) {
    Matcher parts = CURSOR.matcher(cursor);
    if (!parts.matches()) {
      throw Checks.invalid(
          "The cursor is not one that the list of turns gave out. Send a reply's cursor unchanged.");
    }
    return Long.parseLong(parts.group(1));
  }
}
