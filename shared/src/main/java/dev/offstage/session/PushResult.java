package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a push left on the remote. Immutable; accessors will be added. */
public final class PushResult {
  private final ReplyFields fields;

  private PushResult(JsonNode json) {
    fields = new ReplyFields(json);
  }

  /**
   * Reads the reply of the push route.
   *
   * @throws OffstageException {@code invalid_request} if it is no object
   */
  public static PushResult fromJson(JsonNode json) {
    return new PushResult(json);
  }

  public String branch() {
    return fields.path("branch").asText();
  }

  /** The commit that the branch is at. Null if the session changed nothing, so none was made. */
  public @Nullable String commit() {
    return fields.text("commit");
  }

  /** Null if no pull request was asked for, or if there is no commit. */
  public @Nullable String pullRequestUrl() {
    return fields.text("pullRequestUrl");
  }

  /** The changes that the branch lacks, as the diff does. */
  public List<Changes.Omission> omitted() {
    return Changes.omittedIn(fields);
  }

  /** All of it, as the route gives it. */
  public ObjectNode toJson() {
    return fields.toJson();
  }

  @Override
  public String toString() {
    return Json.text(toJson());
  }
}
