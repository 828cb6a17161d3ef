package dev.offstage.internal.service;

import dev.offstage.internal.util.Deadline;
import java.util.List;
import java.util.Map;

/** Reads the entries of a deployment's secret. */
@FunctionalInterface
public interface SecretSource {
  /** The entries, which may be a minute old. */
  Map<String, String> apply(Deadline deadline);

  /** The entries, read anew unless they hold one of these: it may just have been stored. */
  default Map<String, String> holdingAnyOf(List<String> names, Deadline deadline) {
    return apply(deadline);
  }

  /** Whether sandboxes get this variable from Daytona's own secrets, so that ours must stay out. */
  default boolean isPlaceholder(String name) {
    return false;
  }
}
