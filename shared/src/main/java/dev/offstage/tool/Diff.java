package dev.offstage.tool;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;

/**
 * What has changed in a repository.
 *
 * @param diff a patch that {@code git apply} takes; empty if nothing changed
 * @param truncated whether the patch was too large, in which case {@code diff} is empty
 */
public record Diff(String diff, boolean truncated) {
  /** The reply of the diff route: {@code {diff, truncated?}}. */
  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("diff", diff);
    return truncated ? json.put("truncated", true) : json;
  }
}
