package dev.offstage.tool;

import java.util.Optional;

/** Decides which of the bash tool's commands run. */
@FunctionalInterface
public interface CommandPolicy {
  /** What to tell the model if the command may not run, or empty if it may. */
  Optional<String> whyBlocked(String command);
}
