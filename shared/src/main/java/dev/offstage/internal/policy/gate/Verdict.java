package dev.offstage.internal.policy.gate;

/** What the gate makes of a command. */
public sealed interface Verdict {
  /** The command may not run. {@code reason} is a clause, such as "rm is not on the allowlist". */
  record Blocked(String reason) implements Verdict {}

  /**
   * The command may run, if its paths stay inside the working directory.
   *
   * @param script the command with every word quoted, which no shell can read in another way; it
   *     calls {@code reading_git} for git
   * @param pathChecks a call of {@code check_paths} for each word that may name a file
   */
  record Allowed(String script, String pathChecks) implements Verdict {}
}
