package dev.offstage.internal.job;

import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The two scripts of a poll with a cursor. A launch leaves them in the job's folder, so that a poll
 * need only name one. Its id ends in their tag, which tells a poll that they are there, and that
 * they are this release's. If one has been damaged since, the poll sends it after all.
 */
public final class PollScripts {
  static final Script POLL = new JobQuery(null).window(0).script();
  static final Script WAIT = new JobQuery(null).window(0).waiting(Duration.ofSeconds(1)).script();

  private static final String TAG =
      HexFormat.of().toHexDigits(Text.checksum(POLL.text() + WAIT.text()));

  private PollScripts() {}

  public static String newLaunchId() {
    return Text.fingerprint(Ids.random()).substring(0, 12) + TAG;
  }

  static Map<String, String> files() {
    return Map.of("poll.sh", POLL.text(), "wait.sh", WAIT.text());
  }

  /** A script that runs the sandbox's copy of {@code script}, if that launch left one. */
  static @Nullable Script copyOf(Script script, String launchId) {
    // A record's own equals takes a new JVM 10 ms to link.
    String text = script.text();
    String name =
        text.equals(POLL.text()) ? "poll.sh" : text.equals(WAIT.text()) ? "wait.sh" : null;
    return name == null || !launchId.endsWith(TAG)
        ? null
        : new Script(". ~/" + Jobs.ROOT + "/$IN_SESSION/turns/$IN_TURN/" + name);
  }
}
