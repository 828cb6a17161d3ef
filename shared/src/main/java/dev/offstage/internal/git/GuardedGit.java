package dev.offstage.internal.git;

import dev.offstage.internal.util.Script;

/** A git that starts no program of a repository's, to stand before the real one on a PATH. */
public final class GuardedGit {
  private GuardedGit() {}

  /** The text of the program, for an executable file named {@code git}. */
  public static String script() {
    return "#!/bin/sh\n" + Script.load(GuardedGit.class, "guard-program.sh").text();
  }
}
