package dev.offstage.internal.job;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one run of {@code launch.sh} is to do: make the session, start a job in it, or both.
 *
 * @param launchId random for each call, and the same when that call's request is resent
 * @param fingerprint a word of {@code session.json}; nothing starts in a session that lacks it
 * @param latest a view of the job before, with the hash of its scripts
 */
public record JobLaunch(
    String launchId,
    String fingerprint,
    @Nullable NewSession session,
    @Nullable NewJob job,
    @Nullable JobView latest) {

  /**
   * A session to make, unless it exists.
   *
   * @param files the session's first files, by name
   * @param recordBaseline whether to note now what {@code cwd} holds, for later diffs
   */
  public record NewSession(Map<String, String> files, String cwd, boolean recordBaseline) {}

  /**
   * A job to start.
   *
   * @param number one more than that of the latest job, which must have ended
   * @param idleSeconds 0 for no limit on silence
   * @param files by path in the job's folder: {@code run.sh} is run with {@code env.sh} open as
   *     file 3, {@code turn.json} joins the claim, and {@code state.json} replaces the session's; a
   *     {@code check.sh} is run first, and may refuse the job
   */
  public record NewJob(
      String turnId,
      long number,
      String promptHash,
      long timeoutSeconds,
      long idleSeconds,
      Map<String, String> files) {}

  @Override
  public String toString() {
    return "JobLaunch[" + launchId + "]";
  }
}
